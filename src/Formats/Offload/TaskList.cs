using System.Collections;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

/// <summary>The tasks that arrive during an offload mission, woven into the script that moves its clients.</summary>
internal sealed class TaskList : IEnumerable<ScheduledInput>, IDisposable
{
    private const int TasksPerInput = 1 << 14;

    // Clients have the streams from 0 up, so tasks take those below.
    private const long FirstStream = -(1L << 40);

    private readonly Scenario _scenario;
    private readonly OffloadMission _mission;
    private readonly TaskGenerator? _generator;
    private readonly (double Slot, NewWork Work)[] _listed;

    private TaskList(Scenario scenario, TaskGenerator? generator, TaskDocument[] listed, ScenarioContext context)
    {
        (_scenario, _mission, _generator) = (scenario, (OffloadMission)scenario.Mission, generator);
        var expected = _mission.Clients.Count * _mission.SlotS * _mission.Slots / generator?.EveryS;
        if (expected > Limits.Tasks)
        {
            throw generator!.At.Field("everyS")
                .Expected($"a time that gives at most {Limits.Tasks:N0} tasks", $"about {expected:N0}");
        }

        if (Array.Find(listed, task => SlotOf(task.ArriveS) >= _mission.Slots) is { } late)
        {
            context.Warn($"{late.At}: tasks that arrive after the last slot has begun, as this one does, are left out.");
        }

        var find = listed.Length > 0 ? _mission.Clients.IndexFinder() : _ => null;
        _listed = [.. listed.Index().Where(task => SlotOf(task.Item.ArriveS) < _mission.Slots).Select(task =>
        {
            var (entry, random) = (task.Item, new SeededRandom(_mission.Seed, FirstStream + task.Index));
            var client = find(entry.Client)
                ?? throw entry.At.Field("client").Expected("the id of a client", Wording.Quote(entry.Client));
            return (Slot: SlotOf(entry.ArriveS), entry.Draw(client, ref random));
        }).OrderBy(task => task.Slot)];
    }

    public static Scenario AddTo(Scenario scenario, ListOf<TaskDocument, TaskGenerator> tasks, ScenarioContext context)
    {
        try
        {
            var script = new TaskList(scenario, tasks.Generate, tasks.Items(context, Limits.Tasks), context);
            return new Scenario(script._mission with { HasArrivals = true }) { ScheduledInputs = script };
        }
        catch
        {
            scenario.Dispose();
            throw;
        }
    }

    public IEnumerator<ScheduledInput> GetEnumerator()
    {
        using var tasks = (_generator is null ? _listed : Generated(_generator)).GetEnumerator();
        var (more, arrived) = (tasks.MoveNext(), new List<NewWork>());

        // A vehicle that is not in the trace at the time makes no tasks.
        var untilSlots = _generator is not null && _mission.Clients.FollowsTrace ? new int[_mission.Clients.Count] : null;
        foreach (var (slot, inputs) in ScheduledInput.BySlot(_scenario.ScheduledInputs).Take(_mission.Slots).Index())
        {
            foreach (var input in inputs.Cast<OffloadInput>())
            {
                Array.ForEach(input.Moves, move => untilSlots?[move.Client] = slot + move.Slots);
                yield return new ScheduledInput(slot, input);
            }

            for (arrived.Clear(); more && tasks.Current.Slot <= slot; more = tasks.MoveNext())
            {
                arrived.AddRange(untilSlots?[tasks.Current.Work.Client] <= slot ? [] : [tasks.Current.Work]);
            }

            foreach (var work in arrived.Chunk(TasksPerInput))
            {
                yield return new ScheduledInput(slot, new OffloadInput([], work));
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => _scenario.Dispose();

    // The margin lets 0.3 s fall on slot 3, although 0.3 / 0.1 is not quite 3.
    private double SlotOf(double timeS) => Math.Ceiling((timeS / _mission.SlotS) - 1e-7);

    // Each client has a Poisson process of its own, so its tasks do not depend on how many clients there are.
    private IEnumerable<(double Slot, NewWork Work)> Generated(TaskGenerator generator)
    {
        var upcoming = new PriorityQueue<(int Client, SeededRandom Random), double>();
        for (var client = 0; client < _mission.Clients.Count; client++)
        {
            Schedule(client, new SeededRandom(_mission.Seed, FirstStream + client), 0);
        }

        while (upcoming.TryDequeue(out var next, out var timeS))
        {
            yield return (SlotOf(timeS), generator.Draw(next.Client, ref next.Random));
            Schedule(next.Client, next.Random, timeS);
        }

        void Schedule(int client, SeededRandom random, double afterS)
        {
            var timeS = afterS - (generator.EveryS * Math.Log(1 - random.NextDouble()));
            if (SlotOf(timeS) < _mission.Slots)
            {
                upcoming.Enqueue((client, random), timeS);
            }
        }
    }
}
