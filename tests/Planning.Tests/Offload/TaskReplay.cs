using Fleet.Formats.Scenarios;
using Fleet.Planning.Offload;

namespace Fleet.Planning.Tests.Offload;

/// <summary>Spends each client's recorded work on its tasks, with none of the product's bookkeeping.</summary>
internal sealed class TaskReplay
{
    private readonly List<Chore> _open = [];
    private readonly double[] _doneBytes;

    public TaskReplay(Scenario scenario, List<OffloadFrame> frames)
    {
        var mission = (OffloadMission)scenario.Mission;
        (AskedBytes, _doneBytes) = (new double[mission.Clients.Count], new double[mission.Clients.Count]);
        var arrivals = scenario.ScheduledInputs.SelectMany(entry => ((OffloadInput)entry.Input).Work, (entry, work) => (entry.Slot, work));
        var bySlot = AskedBytes.Select((_, client) => (Slot: 0, work: new NewWork(client, mission.Clients[client].TaskBytes)))
            .Concat(arrivals).ToLookup(task => task.Slot, task => task.work);
        foreach (var frame in frames)
        {
            foreach (var work in bySlot[frame.Slot])
            {
                _open.Add(new Chore(work, frame.Slot) { LeftBytes = work.Bytes });
                (AskedBytes[work.Client], Count) = (AskedBytes[work.Client] + work.Bytes, Count + 1);
            }

            Expired += _open.RemoveAll(task => task.LastSlot < frame.Slot);
            Array.ForEach(frame.Grants, grant => Spend(grant, frame.Slot));
        }

        Expired += _open.Count(task => task.LastSlot < mission.Slots);
    }

    public double[] AskedBytes { get; }

    public List<int> Latencies { get; } = [];

    public long Count { get; }

    public long Expired { get; }

    public double Fairness => _doneBytes.Zip(AskedBytes, (done, asked) => done / asked).ToArray() is var shares
        ? Math.Pow(shares.Sum(), 2) / shares.Length / shares.Sum(share => share * share)
        : 0;

    private void Spend(Grant grant, int slot)
    {
        var bytes = grant.Bytes;
        _doneBytes[grant.Client] += bytes;
        foreach (var task in _open.Where(task => task.Work.Client == grant.Client)
            .OrderByDescending(task => task.Work.Priority ?? 1).ThenBy(task => task.LastSlot).ToArray())
        {
            var spent = Math.Min(bytes, task.LeftBytes);
            (bytes, task.LeftBytes) = (bytes - spent, task.LeftBytes - spent);
            if (task.LeftBytes == 0 && _open.Remove(task))
            {
                Latencies.Add(slot + 1 - task.Slot);
            }
        }

        Assert.True(bytes == 0, $"C7: {grant} in slot {slot} is for work that is not there");
    }

    private sealed record Chore(NewWork Work, int Slot)
    {
        public long LeftBytes { get; set; }

        public double LastSlot => Slot + Math.Floor(Work.DeadlineS * 10 ?? 1e9) - 1;
    }
}
