using System.Runtime.CompilerServices;

namespace Fleet.Grains;

/// <summary>Awaits tasks whose outcome does not matter to the caller.</summary>
internal static class TaskWaiting
{
    /// <summary>Waits for a task to succeed, fail or be cancelled, and continues on the grain's scheduler.</summary>
    public static ConfiguredTaskAwaitable SuppressThrowing(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}
