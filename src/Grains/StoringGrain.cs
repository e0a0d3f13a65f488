using System.Data.Common;
using Fleet.Contracts;
using Fleet.Storage;

namespace Fleet.Grains;

/// <summary>A grain whose callers hear of a storage failure as a refusal that they may retry.</summary>
internal abstract class StoringGrain : Grain, IIncomingGrainCallFilter
{
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            await context.Invoke();
        }
        catch (Exception fault) when (fault is DbException or SupersededException)
        {
            throw new RefusedException(Refusal.Unavailable, "Storage did not confirm the request. Send it again.");
        }
    }
}
