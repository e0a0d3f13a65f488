using System.Runtime.CompilerServices;

namespace Fleet.Grains;

internal static class Waiting
{
    /// <summary>Waits for a task to end, however it does, and stays on the grain's scheduler.</summary>
    public static ConfiguredTaskAwaitable Quietly(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}
