namespace Fleet.Planning.Flight;

/// <summary>Conversions between units of energy.</summary>
internal static class Energy
{
    /// <summary>Users give batteries in watt-hours, and the models count joules.</summary>
    public const double JPerWh = 3600;
}
