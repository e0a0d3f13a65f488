using System.Data.Common;
using Fleet.Contracts;
using Fleet.Storage;

namespace Fleet.Grains;

/// <summary>A grain that uses storage. It reports a storage failure to its caller as a refusal that may be retried.</summary>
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
