using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.Options;

namespace Fleet.Grains.Missions;

/// <summary>Stores new missions as drafts, as far as the service has room for them.</summary>
internal sealed class MissionIntake(RecordStore store, IOptions<MissionOptions> options)
{
    /// <summary>Stores a draft. A repeat of the same request stores no second one.</summary>
    /// <exception cref="RefusedException">Another request has the id, the fleet is unknown, or there is no room.</exception>
    public Task CreateAsync(string id, Submission submission) => store.WriteAsync(async transaction =>
    {
        // Taking the number locks the service's row, so missions are admitted one at a time.
        var number = await transaction.Service.TakeMissionNumberAsync();
        var earlierHash = await transaction.Missions.FindRequestHashAsync(id);
        if (earlierHash is null)
        {
            await AdmitAsync(transaction, submission);
            await transaction.Missions.AddDraftAsync(id, number, submission, options.Value.Time.GetUtcNow());
            await transaction.MissionRecords.AddDefinitionAsync(id, submission);
        }
        else if (earlierHash != submission.RequestHash)
        {
            throw new RefusedException(Refusal.Conflict, "That Idempotency-Key was used for a different request.");
        }
    });

    /// <summary>
    /// Stores a page of a draft's scheduled inputs. It does nothing once the mission has started: the mission then has all
    /// its pages, so the call is a repeat.
    /// </summary>
    public Task AddScheduledInputsAsync(string id, int page, ScheduledInput[] inputs) => store.WriteAsync(async transaction =>
    {
        var status = await transaction.Missions.LockAsync(id);
        if (status.State == MissionState.Draft)
        {
            await transaction.ScheduledInputs.AddPageAsync(id, page, inputs);
        }
    });

    // Throws unless the service has room for the mission and its fleet exists. The fleet stays locked until the commit.
    private async Task AdmitAsync(Transaction transaction, Submission submission)
    {
        var limits = options.Value;
        var load = submission.Mission.Load;
        if (load > limits.MaxLoad)
        {
            throw new RefusedException(
                Refusal.TooLarge, $"The mission has a load of {load:N0}, and this service takes at most {limits.MaxLoad:N0}.");
        }

        if (submission.Fleet is not null)
        {
            await transaction.Fleets.LockAsync(submission.Fleet);
        }

        var unfinished = await transaction.Missions.SumUnfinishedAsync();
        if (unfinished.Count >= limits.MaxUnfinishedMissions || unfinished.Load + load > limits.MaxLoad)
        {
            throw new RefusedException(
                Refusal.Busy, "The service has as many unfinished missions as it can hold. Try again when some have ended.");
        }
    }
}
