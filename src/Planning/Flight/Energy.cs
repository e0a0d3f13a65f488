namespace Fleet.Planning.Flight;

internal static class Energy
{
    /// <summary>Users give batteries in watt-hours, and the models count joules.</summary>
    public const double JPerWh = 3600;
}
