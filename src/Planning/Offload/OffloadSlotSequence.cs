using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload;

/// <summary>What one slot gave, besides the changes to its <see cref="Dispatcher"/>.</summary>
/// <param name="Blocks">Each block's answer at the start of the slot.</param>
/// <param name="PreviousFrame">The record of the slot before. Null in slot 0, and if no record was asked for.</param>
/// <param name="RequestCount">How many requests the servers ranked, not counting follow-up queries.</param>
internal readonly record struct PlayedSlot(BlockReport[] Blocks, OffloadFrame? PreviousFrame, int RequestCount);

/// <summary>
/// One slot of an offload mission, from top to bottom. Grains and the in-process simulation both play their slots here, so
/// they pass the same messages and give the same result.
/// </summary>
internal sealed class OffloadSlotSequence(Dispatcher dispatcher, IOffloadParticipants participants)
{
    /// <summary>Plays the dispatcher's next slot. It completes synchronously if the participants do.</summary>
    /// <remarks>Every await must resume on the caller's scheduler, because a grain may touch its state only there.</remarks>
    public async ValueTask<PlayedSlot> PlayAsync(IReadOnlyList<MissionInput> inputs, FrameRequest frameRequest)
    {
        // 1. Clients apply the last grants, move, and answer with position updates and offload requests.
        var slotRequests = dispatcher.BeginSlot(inputs, frameRequest);
        var blocks = await participants.AskClientsAsync(slotRequests, dispatcher.Directory);
        var previousFrame = frameRequest.Record ? dispatcher.PreviousFrame(blocks) : null;

        // 2. Each UAV plans its motion and ranks its requests, while each base station ranks its own.
        var briefings = dispatcher.Briefings(blocks);
        var inboxes = dispatcher.BaseStationInboxes(blocks);
        var servers = await participants.AskServersAsync(briefings, inboxes);
        var rankings = servers.Rankings();
        var requestCount = rankings.Sum(ranking => ranking.Length);

        // 3. The mission gives each client at most one server. Now and then a server finds all its best requests taken by
        //    others. The clients are then asked for more, and the slot is allocated again.
        var query = dispatcher.Allocate(rankings);
        while (query is not null)
        {
            var answers = await participants.FollowUpAsync(query);
            query = dispatcher.AllocateAgain(query, answers);
        }

        // 4. The mission issues the grants, and clears moves that keep the UAVs apart.
        dispatcher.Settle(blocks, servers.Uavs);
        return new PlayedSlot(blocks, previousFrame, requestCount);
    }
}
