namespace Fleet.Formats.Input;

/// <summary>The most that Fleet reads. Each is well above real use, and is checked before memory is taken for it.</summary>
internal static class Limits
{
    /// <summary>A JSON file is held in memory whole.</summary>
    public const long JsonBytes = 256L << 20;

    /// <summary>Tables and traces are streamed. The limit counts bytes after decompression.</summary>
    public const long StreamedBytes = 64L << 30;

    /// <summary>A file sent to a server, after decompression.</summary>
    public const long UploadedBytes = 1L << 30;

    /// <summary>A workbook's sheet, after decompression. Its shared texts are held in memory, like a JSON file.</summary>
    public const long SheetBytes = 4L << 30;

    /// <summary>How many times its size a packed file may grow to, beyond the first bytes. Real ones stay under 50.</summary>
    public const int Expansion = 250, AnyExpansionBytes = 16 << 20;

    /// <summary>A KML line is one node.</summary>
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
    public const int Slots = Planning.Missions.SlotSpan.MostSlots;

    /// <summary>The largest coordinate or length, which leaves room for projected map coordinates.</summary>
    public const double Metres = 1e8;

    /// <summary>How far from its origin a mission's plane stands for the Earth.</summary>
    public const double PlaneM = 500_000;
}
