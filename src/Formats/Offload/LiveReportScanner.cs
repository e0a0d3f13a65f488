// Reads a batch of live inputs in one pass over its bytes, with no tree and no reflection per item. It takes only what is plain
// and right. Anything else, from a comment to a number out of range, is left to the binder, which alone words the errors.

using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using static Fleet.Formats.Offload.LiveReportDocument;

namespace Fleet.Formats.Offload;

internal static class LiveReportScanner
{
    private static readonly NumberField[] PositionFields = FieldsOf<PositionDocument>("XM", "YM", "VxMps", "VyMps", "Lat", "Lon");
    private static readonly NumberField[] RequestFields =
        FieldsOf<RequestDocument>("TaskMB", "LocalMBps", "DeadlineS", "Priority");

    private delegate T? ItemScan<T>(ref Utf8JsonReader json)
        where T : struct;

    /// <summary>Null for a batch that is not plain.</summary>
    public static LiveReport? Scan(ReadOnlySpan<byte> batch, OffloadMission mission)
    {
        try
        {
            return batch.Length <= Limits.JsonBytes ? Report(batch, mission) : null;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or InputException)
        {
            return null;
        }
    }

    private static LiveReport? Report(ReadOnlySpan<byte> batch, OffloadMission mission)
    {
        var json = new Utf8JsonReader(batch);
        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        (ClientFix[]? positions, WorkRequest[]? requests, string[]? leaves, UavFix[]? uavs) = (null, null, null, null);
        var plain = Next(ref json) == JsonTokenType.StartObject;
        while (plain && Next(ref json) == JsonTokenType.PropertyName)
        {
            plain = json.ValueTextEquals("positions"u8)
                ? Fill(ref positions, List(ref json, (ref item) => Position(ref item, plane)))
                : json.ValueTextEquals("requests"u8) ? Fill(ref requests, List(ref json, Request))
                : json.ValueTextEquals("leaves"u8) ? Fill(ref leaves, Leaves(ref json))
                : json.ValueTextEquals("uavs"u8) && Fill(ref uavs, Uavs(ref json, batch, mission));
        }

        return plain && !json.Read() ? new LiveReport(positions ?? [], requests ?? [], leaves ?? [], uavs ?? []) : null;
    }

    private static ClientFix? Position(ref Utf8JsonReader json, LocalPlane? plane)
    {
        Span<double?> numbers = stackalloc double?[PositionFields.Length];
        return Item(ref json, PositionFields, numbers) is not { } client ? null : numbers switch
        {
            [{ } xM, { } yM, var vx, var vy, null, null] => new ClientFix(client, new Point(xM, yM), vx ?? 0, vy ?? 0),
            [null, null, var vx, var vy, { } lat, { } lon] when plane is not null =>
                new ClientFix(client, plane.ToPoint(new LatLon(lat, lon)), vx ?? 0, vy ?? 0),
            _ => null,
        };
    }

    private static WorkRequest? Request(ref Utf8JsonReader json)
    {
        Span<double?> numbers = stackalloc double?[RequestFields.Length];
        return Item(ref json, RequestFields, numbers) is { } client
            && numbers is [{ } taskMB, var localMBps, var deadlineS, var priority]
            ? RequestOf(client, taskMB, localMBps, deadlineS, priority)
            : null;
    }

    private static string[]? Leaves(ref Utf8JsonReader json)
    {
        List<string> ids = [];
        var isArray = Next(ref json) == JsonTokenType.StartArray;
        while (isArray && json.Read() && Id(ref json) is { } id)
        {
            ids.Add(id);
        }

        return isArray && json.TokenType == JsonTokenType.EndArray ? [.. ids] : null;
    }

    // UAVs are few, so the binder is fast enough for their part.
    private static UavFix[]? Uavs(ref Utf8JsonReader json, ReadOnlySpan<byte> batch, OffloadMission mission)
    {
        json.Read();
        var (start, at) = ((int)json.TokenStartIndex, new Location("uavs"));
        json.Skip();
        var part = batch[start..(int)json.BytesConsumed];
        return Ascii.IsValid(part)
            ? JsonBinder.Bind<LiveReportDocument>(
                new JsonObject { ["uavs"] = JsonFile.Parse(Encoding.ASCII.GetString(part), at) }, at)
                .ToReport(mission).Uavs
            : null;
    }

    private static T[]? List<T>(ref Utf8JsonReader json, ItemScan<T> scan)
        where T : struct
    {
        List<T> items = [];
        if (Next(ref json) != JsonTokenType.StartArray)
        {
            return null;
        }

        while (Next(ref json) == JsonTokenType.StartObject)
        {
            if (scan(ref json) is not { } item)
            {
                return null;
            }

            items.Add(item);
        }

        return json.TokenType == JsonTokenType.EndArray ? [.. items] : null;
    }

    /// <summary>Reads an object of a client and some numbers, each at most once.</summary>
    /// <returns>The client, or null if the object is not plain.</returns>
    private static string? Item(ref Utf8JsonReader json, NumberField[] fields, scoped Span<double?> numbers)
    {
        string? client = null;
        var plain = true;
        while (plain && Next(ref json) == JsonTokenType.PropertyName)
        {
            plain = json.ValueTextEquals("client"u8) ? json.Read() && Fill(ref client, Id(ref json))
                : Number(ref json, fields, numbers);
        }

        return plain ? client : null;
    }

    private static bool Number(ref Utf8JsonReader json, NumberField[] fields, scoped Span<double?> numbers)
    {
        for (var field = 0; field < fields.Length; field++)
        {
            if (numbers[field] is null && json.ValueTextEquals(fields[field].Name))
            {
                numbers[field] = Next(ref json) == JsonTokenType.Number && json.TryGetDouble(out var number)
                    ? number
                    : double.NaN;
                return fields[field].Range.Allows(numbers[field].GetValueOrDefault());
            }
        }

        return false;
    }

    // The binder takes Unicode's line separators for line ends, even within a string.
    private static string? Id(ref Utf8JsonReader json) => json.TokenType switch
    {
        JsonTokenType.String => Spelling.Standard(json.GetString()!),
        JsonTokenType.Number => Encoding.ASCII.GetString(json.ValueSpan),
        _ => null,
    } is { Length: > 0 and <= LongestId } id && !id.AsSpan().ContainsAny('\u0085', '\u2028', '\u2029') ? id : null;

    /// <summary>False if the field is repeated, or its value is not plain.</summary>
    private static bool Fill<T>(ref T? field, T? value)
        where T : class => field is null && (field = value) is not null;

    private static JsonTokenType Next(ref Utf8JsonReader json) => json.Read() ? json.TokenType : JsonTokenType.None;

    private static NumberField[] FieldsOf<T>(params string[] properties) =>
        Array.ConvertAll(properties, property => new NumberField(
            Encoding.UTF8.GetBytes(FieldNaming.Policy.ConvertName(property)),
            typeof(T).GetProperty(property)!.GetCustomAttribute<BetweenAttribute>()!));

    private sealed record NumberField(byte[] Name, BetweenAttribute Range);
}
