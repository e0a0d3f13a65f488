namespace Fleet.Cli;

/// <summary>The exit codes of the tool.</summary>
internal enum ExitCode
{
    Done = 0,

    /// <summary>A failure that has no code of its own, or an interruption.</summary>
    Failed = 1,

    /// <summary>The command line or a file is wrong, or a server refused the request.</summary>
    BadInput = 2,

    /// <summary>The scenario is valid, but no plan meets its constraints.</summary>
    Infeasible = 3,
}
