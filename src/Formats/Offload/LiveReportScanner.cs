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

/// <summary>
/// The fast path for a <see cref="LiveReportDocument"/>. It reads a batch in one pass over its bytes, with no tree and no
/// reflection per item. It takes only a plain batch: strict JSON in which every field is known, given once and in range. For
/// anything else, from a comment to a wrong number, each method returns null or false. The batch then goes to
/// <see cref="JsonBinder"/>, which alone words the errors.
/// </summary>
internal static class LiveReportScanner
{
    // ScanPosition and ScanRequest take the numbers in the order of these lists.
    private static readonly NumberField[] PositionFields = FieldsOf<PositionDocument>("XM", "YM", "VxMps", "VyMps", "Lat", "Lon");
    private static readonly NumberField[] RequestFields =
        FieldsOf<RequestDocument>("TaskMB", "LocalMBps", "DeadlineS", "Priority");

    /// <summary>Reads one item of a list, from just after its opening brace.</summary>
    private delegate T? ItemScanner<T>(ref Utf8JsonReader json)
        where T : struct;

    /// <summary>Returns what the binder would give for the batch, or null if the batch is not plain.</summary>
    public static LiveReport? Scan(ReadOnlySpan<byte> batch, OffloadMission mission)
    {
        try
        {
            return batch.Length <= Limits.JsonBytes ? ScanReport(batch, mission) : null;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or InputException)
        {
            return null;
        }
    }

    private static LiveReport? ScanReport(ReadOnlySpan<byte> batch, OffloadMission mission)
    {
        var json = new Utf8JsonReader(batch);
        if (NextToken(ref json) != JsonTokenType.StartObject)
        {
            return null;
        }

        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        NamedMove[]? positions = null;
        NamedWork[]? requests = null;
        string[]? leaves = null;
        UavFix[]? uavs = null;
        while (NextToken(ref json) == JsonTokenType.PropertyName)
        {
            var isPlain = false;
            if (json.ValueTextEquals("positions"u8))
            {
                isPlain = TrySetOnce(ref positions, ScanList(ref json, (ref item) => ScanPosition(ref item, plane)));
            }
            else if (json.ValueTextEquals("requests"u8))
            {
                isPlain = TrySetOnce(ref requests, ScanList(ref json, ScanRequest));
            }
            else if (json.ValueTextEquals("leaves"u8))
            {
                isPlain = TrySetOnce(ref leaves, ScanLeaves(ref json));
            }
            else if (json.ValueTextEquals("uavs"u8))
            {
                isPlain = TrySetOnce(ref uavs, BindUavs(ref json, batch, mission));
            }

            if (!isPlain)
            {
                return null;
            }
        }

        var hasTrailingText = json.Read();
        return hasTrailingText ? null : new LiveReport(positions ?? [], requests ?? [], leaves ?? [], uavs ?? []);
    }

    private static NamedMove? ScanPosition(ref Utf8JsonReader json, LocalPlane? plane)
    {
        Span<double?> numbers = stackalloc double?[PositionFields.Length];
        if (ScanItem(ref json, PositionFields, numbers) is not { } client)
        {
            return null;
        }

        return numbers switch
        {
            [{ } xM, { } yM, var vx, var vy, null, null] => new NamedMove(client, new Point(xM, yM), vx ?? 0, vy ?? 0),
            [null, null, var vx, var vy, { } lat, { } lon] when plane is not null =>
                new NamedMove(client, plane.ToPoint(new LatLon(lat, lon)), vx ?? 0, vy ?? 0),
            _ => null,
        };
    }

    private static NamedWork? ScanRequest(ref Utf8JsonReader json)
    {
        Span<double?> numbers = stackalloc double?[RequestFields.Length];
        if (ScanItem(ref json, RequestFields, numbers) is not { } client)
        {
            return null;
        }

        return numbers is [{ } taskMB, var localMBps, var deadlineS, var priority]
            ? RequestOf(client, taskMB, localMBps, deadlineS, priority)
            : null;
    }

    private static string[]? ScanLeaves(ref Utf8JsonReader json)
    {
        if (NextToken(ref json) != JsonTokenType.StartArray)
        {
            return null;
        }

        List<string> ids = [];
        while (json.Read() && CurrentId(ref json) is { } id)
        {
            ids.Add(id);
        }

        return json.TokenType == JsonTokenType.EndArray ? [.. ids] : null;
    }

    // UAVs are few, so the binder is fast enough for their part of the batch.
    private static UavFix[]? BindUavs(ref Utf8JsonReader json, ReadOnlySpan<byte> batch, OffloadMission mission)
    {
        json.Read();
        var start = (int)json.TokenStartIndex;
        json.Skip();
        var bytes = batch[start..(int)json.BytesConsumed];
        if (!Ascii.IsValid(bytes))
        {
            return null;
        }

        var at = new Location("uavs");
        var uavsAlone = new JsonObject { ["uavs"] = JsonFile.Parse(Encoding.ASCII.GetString(bytes), at) };
        return JsonBinder.Bind<LiveReportDocument>(uavsAlone, at).ToReport(mission).Uavs;
    }

    private static T[]? ScanList<T>(ref Utf8JsonReader json, ItemScanner<T> scanItem)
        where T : struct
    {
        if (NextToken(ref json) != JsonTokenType.StartArray)
        {
            return null;
        }

        List<T> items = [];
        while (NextToken(ref json) == JsonTokenType.StartObject)
        {
            if (scanItem(ref json) is not { } item)
            {
                return null;
            }

            items.Add(item);
        }

        return json.TokenType == JsonTokenType.EndArray ? [.. items] : null;
    }

    /// <summary>Reads an object that holds a client's id and some numbers, each at most once.</summary>
    /// <param name="numbers">Gets the value of each of the fields that the object has, at the field's index.</param>
    /// <returns>The client's id, or null if the object is not plain.</returns>
    private static string? ScanItem(ref Utf8JsonReader json, NumberField[] fields, scoped Span<double?> numbers)
    {
        string? client = null;
        while (NextToken(ref json) == JsonTokenType.PropertyName)
        {
            var isPlain = json.ValueTextEquals("client"u8)
                ? json.Read() && TrySetOnce(ref client, CurrentId(ref json))
                : TryScanNumber(ref json, fields, numbers);
            if (!isPlain)
            {
                return null;
            }
        }

        return client;
    }

    /// <summary>Reads the current property. Returns false unless it is one of the fields, is new, and is in range.</summary>
    private static bool TryScanNumber(ref Utf8JsonReader json, NumberField[] fields, scoped Span<double?> numbers)
    {
        for (var field = 0; field < fields.Length; field++)
        {
            if (numbers[field] is null && json.ValueTextEquals(fields[field].Utf8Name))
            {
                if (NextToken(ref json) != JsonTokenType.Number || !json.TryGetDouble(out var number))
                {
                    return false;
                }

                numbers[field] = number;
                return fields[field].Range.Allows(number);
            }
        }

        return false;
    }

    /// <summary>The current token as a client's id, which may be written as text or as a number.</summary>
    private static string? CurrentId(ref Utf8JsonReader json)
    {
        var id = json.TokenType switch
        {
            JsonTokenType.String => Spelling.Normalize(json.GetString()!),
            JsonTokenType.Number => Encoding.ASCII.GetString(json.ValueSpan),
            _ => null,
        };
        if (id is not { Length: > 0 and <= MaxIdLength })
        {
            return null;
        }

        // The binder takes Unicode's line separators for line ends, even within a string.
        return id.AsSpan().ContainsAny('\u0085', '\u2028', '\u2029') ? null : id;
    }

    /// <summary>Sets a field. Returns false if the field is repeated, or its value is null because it was not plain.</summary>
    private static bool TrySetOnce<T>(ref T? field, T? value)
        where T : class
    {
        if (field is not null)
        {
            return false;
        }

        field = value;
        return value is not null;
    }

    private static JsonTokenType NextToken(ref Utf8JsonReader json) => json.Read() ? json.TokenType : JsonTokenType.None;

    /// <summary>Takes the names and ranges from the document's own properties, so that the two paths cannot differ.</summary>
    private static NumberField[] FieldsOf<TDocument>(params string[] properties) =>
        Array.ConvertAll(properties, property => new NumberField(
            Encoding.UTF8.GetBytes(FieldNaming.Policy.ConvertName(property)),
            typeof(TDocument).GetProperty(property)!.GetCustomAttribute<BetweenAttribute>()!));

    private sealed record NumberField(byte[] Utf8Name, BetweenAttribute Range);
}
