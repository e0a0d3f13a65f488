using System.Data.Common;
using Fleet.Storage;

namespace Fleet.Grains.Tests;

/// <summary>How a write goes wrong.</summary>
internal enum WriteFault
{
    None,

    /// <summary>Nothing is stored, and the caller hears of a failure.</summary>
    Failed,

    /// <summary>Everything is stored, and the caller hears of a failure.</summary>
    Ambiguous,
}

/// <summary>A real database whose writes go wrong when a test says so.</summary>
internal sealed class FaultyDatabase(Database real) : Database
{
    /// <summary>Is asked before every write.</summary>
    public Func<WriteFault> NextFault { get; set; } = () => WriteFault.None;

    /// <summary>Runs at the end of every write, inside its transaction.</summary>
    public Func<Sql, Task> Inspect { get; set; } = _ => Task.CompletedTask;

    public override ValueTask DisposeAsync() => real.DisposeAsync();

    public override Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => real.ReadAsync(work);

    public override async Task<T> WriteAsync<T>(Func<Sql, Task<T>> work)
    {
        var fault = NextFault();
        if (fault == WriteFault.Failed)
        {
            throw new InjectedException();
        }

        var result = await real.WriteAsync(async sql =>
        {
            var done = await work(sql);
            await Inspect(sql);
            return done;
        });
        if (fault == WriteFault.Ambiguous)
        {
            throw new InjectedException();
        }

        return result;
    }

    private sealed class InjectedException() : DbException("A test failed this write.");
}
