namespace Fleet.Cli;

internal enum ExitCode
{
    Done = 0,

    /// <summary>Anything else, an interruption included.</summary>
    Failed = 1,
    BadInput = 2,
    Infeasible = 3,
}
