namespace Fleet.Formats.Input;

/// <summary>Upper limits on what Fleet reads. Each is well above real use, and is checked before memory is taken.</summary>
internal static class Limits
{
    /// <summary>The size of a JSON file, which is held in memory whole.</summary>
    public const long JsonBytes = 256L << 20;

    /// <summary>The size of a table or a trace after unpacking. Such files are streamed.</summary>
    public const long StreamedBytes = 64L << 30;

    /// <summary>The size of a file that is sent to a server, after unpacking.</summary>
    public const long UploadedBytes = 1L << 30;

    /// <summary>The size of a workbook's sheet after unpacking. Its other parts have the limit of a JSON file.</summary>
    public const long SheetBytes = 4L << 30;

    /// <summary>How many times its own size a packed file may unpack to. Real ones stay under 50.</summary>
    public const int Expansion = 250;

    /// <summary>The unpacked size up to which <see cref="Expansion"/> does not apply.</summary>
    public const int AnyExpansionBytes = 16 << 20;

    /// <summary>The length of one XML node. It is large because all the points of a KML line are in one node.</summary>
    public const int XmlNodeCharacters = 64 << 20;

    public const int Columns = 16_384;
    public const int LogRows = 10_000_000;
    public const int RoutePoints = 5_000_000;
    public const int LineCharacters = 1 << 20;
    public const int Nesting = 64;
    public const int Clients = 20_000_000;
    public const int Tasks = 5_000_000;
    public const int ClientGrains = 200_000;
    public const int Uavs = 2_000;
    public const int BaseStations = 10_000;
    public const int Nodes = 5_000_000;
    public const int Devices = 1_000_000;
    public const int HoverPoints = 10_000;
    public const int TerrainFiles = 30_000;
    public const int TerrainPatches = 200_000;
    public const int TerrainSamples = 8_000_000;
    public const int Slots = Planning.Missions.SlotSpan.MaxSlots;

    /// <summary>The largest coordinate or length, which leaves room for projected map coordinates.</summary>
    public const double Metres = 1e8;

    /// <summary>How far from its origin a mission's plane may be used in place of the Earth's surface.</summary>
    public const double PlaneRadiusM = 500_000;
}
