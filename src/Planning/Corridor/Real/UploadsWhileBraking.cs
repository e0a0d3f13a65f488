namespace Fleet.Planning.Corridor.Real;

/// <summary>What a UAV receives while it brakes to a stop that no policy has planned.</summary>
internal static class UploadsWhileBraking
{
    /// <summary>
    /// Serves the nodes in order until the UAV is at rest. A node that it leaves behind unfinished gets no time.
    /// </summary>
    /// <param name="braking">The flight from the start of <paramref name="remainder"/> to the stop.</param>
    /// <returns>The uploads received, and what is still to do at the stop.</returns>
    public static (List<Service> Services, PendingUpload[] Pending) Receive(
        TrackFlight braking, Remainder remainder, PendingUpload[] uploads)
    {
        var problem = remainder.SpeedProblem;
        var pendingByNode = uploads.ToDictionary(upload => upload.NodeIndex);
        var services = new List<Service>();
        var stopS = braking.Now.TimeS;
        var radioFreeS = problem.From.TimeS;
        foreach (var (index, window) in problem.Windows.Index())
        {
            // Where altitude is planned, only an upload that has begun is known to be in range at the present one.
            var upload = pendingByNode[window.NodeIndex];
            var startS = Math.Max(radioFreeS, braking.ArrivalS(window.StartM));
            var finishS = startS + window.WorkS;
            if (startS >= stopS || (remainder.Coverage is not null && !upload.Begun) || finishS > braking.DepartureS(window.EndM))
            {
                continue;
            }

            radioFreeS = Math.Min(startS + window.UploadS, stopS);
            services.Add(new Service(problem.IdOf(index), startS, radioFreeS, window.NodeIndex));
            if (finishS <= stopS)
            {
                pendingByNode.Remove(window.NodeIndex);
            }
            else
            {
                var uploadS = window.UploadS - (radioFreeS - startS);
                pendingByNode[window.NodeIndex] =
                    new PendingUpload(window.NodeIndex, uploadS, Math.Min(window.ComputeS, finishS - stopS), Begun: true);
            }
        }

        return (services, [.. pendingByNode.Values]);
    }
}
