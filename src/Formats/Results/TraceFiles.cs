using Fleet.Planning.Missions;

namespace Fleet.Formats.Results;

/// <summary>The CSV traces of one mission. A kind writes them as frames arrive, or from the result, or both.</summary>
internal abstract class TraceFiles
{
    /// <summary>Whether <see cref="Write"/> has any use for frames. Recording them slows a mission.</summary>
    public virtual bool NeedsFrames => false;

    public virtual void Write(MissionFrame frame)
    {
    }

    public virtual void Finish(MissionResult result)
    {
    }
}
