// Drives a live offload mission over HTTP. It plays one UAV, which flies to its setpoints and reports where it is,
// and one van, which joins, asks for 5 MB of computing, and leaves once that has been granted.
//
//   FLEET_API_KEY=… dotnet run --project examples/LiveClient -- http://127.0.0.1:5080

using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

const long TaskBytes = 5_000_000;

using var http = new HttpClient { BaseAddress = new Uri($"{args.FirstOrDefault("http://127.0.0.1:5080").TrimEnd('/')}/api/v1/") };
http.DefaultRequestHeaders.Authorization = new("Bearer", Environment.GetEnvironmentVariable("FLEET_API_KEY"));

var created = await PostAsync("missions", new
{
    version = 1,
    kind = "offload",
    name = "Live example",
    clock = "realtime",
    slots = 100,
    uavs = new[] { new { id = "drone", xM = 100, yM = 100, batteryWh = 100, outside = true } },
});
var mission = $"missions/{created["id"]}";
var (joined, grantedBytes) = (false, 0L);

await foreach (var item in SseParser.Create(await http.GetStreamAsync(new Uri($"{mission}/events", UriKind.Relative)))
    .EnumerateAsync())
{
    var data = JsonNode.Parse(item.Data)!;
    if (item.EventType == "status")
    {
        Console.WriteLine(data["result"] is { } result
            ? $"Completed: {result["processedMB"]} MB processed."
            : $"Slot {data["slot"]}: {data["state"]}.");
        continue;
    }

    var setpoint = data["uavs"]![0]!["setpoint"]!;
    var granted = data["grants"]!.AsArray().Sum(grant => (long)grant!["bytes"]!);
    grantedBytes += granted;
    await PostAsync($"{mission}/inputs", new
    {
        uavs = new[] { new { uav = "drone", xM = (double)setpoint["xM"]!, yM = (double)setpoint["yM"]! } },
        positions = joined ? [] : new[] { new { client = "van", xM = 170, yM = 120, vxMps = -5, vyMps = 0 } },
        requests = joined ? [] : new[] { new { client = "van", taskMB = TaskBytes / 1e6 } },
        leaves = granted > 0 && grantedBytes >= TaskBytes ? ["van"] : Array.Empty<string>(),
    });
    joined = true;
}

// A request whose outcome is unknown is sent again under the same key, and counts once.
async Task<JsonNode> PostAsync(string path, object body)
{
    var key = Guid.NewGuid().ToString();
    for (var tries = 1; ; tries++)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = JsonContent.Create(body),
            Headers = { { "Idempotency-Key", key } },
        };
        using var response = await http.SendAsync(request);
        if (response.StatusCode is not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests) || tries == 10)
        {
            // A conflict here means that the mission has just ended.
            var answer = response.StatusCode == HttpStatusCode.Conflict ? response : response.EnsureSuccessStatusCode();
            return (await answer.Content.ReadFromJsonAsync<JsonNode>())!;
        }

        await Task.Delay(response.Headers.RetryAfter?.Delta ?? TimeSpan.FromSeconds(1));
    }
}
