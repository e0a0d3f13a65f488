using System.Net.Http.Headers;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Gateway;
using Fleet.Missions;

namespace Fleet.Cli.Remote;

/// <summary>A scenario file to submit to a server, with its overrides.</summary>
/// <param name="Fleet">The fleet whose UAVs fly it, or null to name none.</param>
/// <param name="IdempotencyKey">The user's key, or null to have a new one made.</param>
internal sealed record SubmitRequest(string Path, string[] Overrides, string? Fleet, string? IdempotencyKey = null)
{
    /// <summary>Checks the scenario by reading it, and returns the files that it needs, by the paths that it gives.</summary>
    public Dictionary<string, InputFile> ReadNamedFiles(InputFile scenario)
    {
        var files = new Dictionary<string, InputFile>();
        var context = ScenarioContext.Beside(Path, _ => { });
        var recording = context with { Open = OpenAndRecord, NoteUse = (path, file) => files[path] = file };
        using var read = ScenarioReader.Read(scenario, Overrides, recording);
        return files;

        InputFile OpenAndRecord(string path, Location at)
        {
            var file = context.Open(path, at);
            files[path] = file;
            return file;
        }
    }

    /// <summary>Makes the multipart request. It opens the files afresh, so each attempt needs a request of its own.</summary>
    public HttpRequestMessage ToHttpRequest(InputFile scenario, Dictionary<string, InputFile> files, string idempotencyKey)
    {
        var form = new MultipartFormDataContent { { new StreamContent(scenario.OpenRaw()), "scenario", "scenario.json" } };
        foreach (var assignment in Overrides)
        {
            form.Add(new StringContent(assignment), "set");
        }

        foreach (var (path, file) in files)
        {
            var part = new StreamContent(file.OpenRaw());
            part.Headers.ContentDisposition = new ContentDispositionHeaderValue("form-data")
            {
                Name = "file",
                FileNameStar = path,
            };
            form.Add(part);
        }

        var route = Fleet is null ? "missions" : $"missions?fleet={Uri.EscapeDataString(Fleet)}";
        var request = new HttpRequestMessage(HttpMethod.Post, route) { Content = form };
        request.Headers.Add(Api.IdempotencyKey, Uri.EscapeDataString(idempotencyKey));

        // Waiting for the go-ahead lets a refusal such as 413 arrive before the upload is cut off.
        request.Headers.Add("Expect", "100-continue");
        return request;
    }
}
