using Fleet.Planning.Missions;

namespace Fleet.Formats.Results;

/// <summary>The CSV traces of one mission. A kind writes them as frames arrive, or from the result, or both.</summary>
internal abstract class TraceFiles
{
    /// <summary>Whether <see cref="Write"/> has any use for frames. Recording them slows a mission.</summary>
    public virtual bool NeedsFrames => false;

    /// <summary>Writes the rows of one slot. Frames must come in order of slot.</summary>
    public virtual void Write(MissionFrame frame)
    {
    }

    /// <summary>Writes the rows that come from the result. Call it once, after the last frame.</summary>
    public virtual void Finish(MissionResult result, Action<string> warn)
    {
    }
}
