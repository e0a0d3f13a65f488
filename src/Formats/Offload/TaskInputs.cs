using System.Collections;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

/// <summary>
/// The scheduled inputs of an offload mission whose tasks arrive during it: the tasks, merged in order of slot with the moves of
/// its trace if it has one. Each enumeration gives the same inputs.
/// </summary>
internal sealed class TaskInputs : IEnumerable<ScheduledInput>, IDisposable
{
    private const int MaxTasksPerInput = 1 << 14;

    // Clients have the random streams from 0 up, so tasks take streams far below.
    private const long FirstStream = -(1L << 40);

    // This margin lets 0.3 s fall on slot 3, although 0.3 / 0.1 is not quite 3.
    private const double ToleranceSlots = 1e-7;

    private readonly Scenario _scenario;
    private readonly OffloadMission _mission;
    private readonly TaskGenerator? _generator;
    private readonly Arrival[] _listed;

    private TaskInputs(Scenario scenario, TaskGenerator? generator, TaskDocument[] entries, ScenarioContext context)
    {
        _scenario = scenario;
        _mission = (OffloadMission)scenario.Mission;
        _generator = generator;
        if (generator is not null)
        {
            CheckExpectedCount(generator);
        }

        _listed = ListedArrivals(entries, context);
    }

    /// <summary>Returns a scenario with the tasks added. It takes over the given one, which is disposed on an error.</summary>
    public static Scenario AddTo(Scenario scenario, ListOf<TaskDocument, TaskGenerator> tasks, ScenarioContext context)
    {
        try
        {
            var inputs = new TaskInputs(scenario, tasks.Generate, tasks.Items(context, Limits.Tasks), context);
            return new Scenario(inputs._mission with { HasArrivals = true }) { ScheduledInputs = inputs };
        }
        catch
        {
            scenario.Dispose();
            throw;
        }
    }

    public IEnumerator<ScheduledInput> GetEnumerator()
    {
        using var arrivals = (_generator is null ? _listed : GeneratedArrivals(_generator)).GetEnumerator();
        var hasNext = arrivals.MoveNext();
        var slotTasks = new List<NewWork>();

        // A vehicle generates no tasks while it is not in the trace. This holds the slot at which each one's latest move ends.
        var presentUntilSlot = _generator is not null && _mission.Clients.FollowsTrace ? new int[_mission.Clients.Count] : null;
        foreach (var (slot, traceInputs) in ScheduledInput.BySlot(_scenario.ScheduledInputs).Take(_mission.Slots).Index())
        {
            foreach (var input in traceInputs.Cast<OffloadInput>())
            {
                if (presentUntilSlot is not null)
                {
                    foreach (var move in input.Moves)
                    {
                        presentUntilSlot[move.Client] = slot + move.Slots;
                    }
                }

                yield return new ScheduledInput(slot, input);
            }

            slotTasks.Clear();
            while (hasNext && arrivals.Current.Slot <= slot)
            {
                var task = arrivals.Current.Work;
                if (presentUntilSlot is null || slot < presentUntilSlot[task.Client])
                {
                    slotTasks.Add(task);
                }

                hasNext = arrivals.MoveNext();
            }

            foreach (var tasks in slotTasks.Chunk(MaxTasksPerInput))
            {
                yield return new ScheduledInput(slot, new OffloadInput([], tasks));
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => _scenario.Dispose();

    /// <summary>The first slot that begins at or after a time. It is a double because it may be too large for an int.</summary>
    private double SlotOf(double timeS) => Math.Ceiling((timeS / _mission.SlotS) - ToleranceSlots);

    private bool IsWithinMission(double timeS) => SlotOf(timeS) < _mission.Slots;

    private void CheckExpectedCount(TaskGenerator generator)
    {
        var expectedCount = _mission.Clients.Count * _mission.SlotS * _mission.Slots / generator.EveryS;
        if (expectedCount > Limits.Tasks)
        {
            throw generator.At.Field("everyS")
                .Expected($"a time that gives at most {Limits.Tasks:N0} tasks", $"about {expectedCount:N0}");
        }
    }

    /// <summary>The listed tasks that arrive within the mission, in order of slot and then as listed.</summary>
    private Arrival[] ListedArrivals(TaskDocument[] entries, ScenarioContext context)
    {
        if (entries.Length == 0)
        {
            return [];
        }

        if (Array.Find(entries, entry => !IsWithinMission(entry.ArriveS)) is { } late)
        {
            context.Warn($"{late.At}: tasks that arrive after the last slot has begun, as this one does, are left out.");
        }

        var findClient = _mission.Clients.IndexFinder();
        var arrivals = new List<Arrival>(entries.Length);
        foreach (var (index, entry) in entries.Index())
        {
            if (!IsWithinMission(entry.ArriveS))
            {
                continue;
            }

            var client = findClient(entry.Client)
                ?? throw entry.At.Field("client").Expected("the id of a client", Wording.Quote(entry.Client));
            var random = new SeededRandom(_mission.Seed, FirstStream + index);
            arrivals.Add(new Arrival(SlotOf(entry.ArriveS), entry.Draw(client, ref random)));
        }

        return [.. arrivals.OrderBy(arrival => arrival.Slot)];
    }

    /// <summary>
    /// The generated tasks in order of time. Each client has a Poisson process of its own, so its tasks do not depend on how many
    /// clients there are.
    /// </summary>
    private IEnumerable<Arrival> GeneratedArrivals(TaskGenerator generator)
    {
        // This holds each client's next task, by its time.
        var upcoming = new PriorityQueue<(int Client, SeededRandom Random), double>();
        for (var client = 0; client < _mission.Clients.Count; client++)
        {
            ScheduleNext(client, new SeededRandom(_mission.Seed, FirstStream + client), afterS: 0);
        }

        while (upcoming.TryDequeue(out var next, out var timeS))
        {
            var work = generator.Draw(next.Client, ref next.Random);
            yield return new Arrival(SlotOf(timeS), work);
            ScheduleNext(next.Client, next.Random, timeS);
        }

        void ScheduleNext(int client, SeededRandom random, double afterS)
        {
            var waitS = -(generator.EveryS * Math.Log(1 - random.NextDouble()));
            var timeS = afterS + waitS;
            if (IsWithinMission(timeS))
            {
                upcoming.Enqueue((client, random), timeS);
            }
        }
    }

    /// <summary>A task, and the slot in which it arrives.</summary>
    private readonly record struct Arrival(double Slot, NewWork Work);
}
