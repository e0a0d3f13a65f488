using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Tests.Offload;

public class PilotTests
{
    // The reserve is 36,000 J. Low is too little to get home from 500 m away, and Spent too little for one more slot.
    private const double Full = 360_000;
    private const double Low = 36_500;
    private const double Spent = 36_001;

    private const double Away = 500;
    private const double OverPad = 2;

    private static readonly OffloadMission Mission = Scenarios.Parse<OffloadMission>(
        """{"kind": "offload", "uavs": [{"xM": 0, "yM": 0, "batteryWh": 100}], "clients": [{"xM": 0, "yM": 0}]}""");

    [Theory]
    [InlineData("Serving", true, Spent, OverPad, "Lost")]
    [InlineData("Serving", false, Full, Away, "Serving")]
    [InlineData("Serving", false, Spent, OverPad, "Landed")]
    [InlineData("Serving", false, Spent, Away, "LandedAway")]
    [InlineData("Serving", false, Low, Away, "Returning")]
    [InlineData("Returning", true, Spent, OverPad, "Lost")]
    [InlineData("Returning", false, Full, OverPad, "Landed")]
    [InlineData("Returning", false, Spent, Away, "LandedAway")]
    [InlineData("Returning", false, Full, Away, "Returning")]
    [InlineData("Lost", true, Full, Away, "Lost")]
    [InlineData("Lost", false, Full, Away, "Serving")]
    [InlineData("Lost", false, Spent, OverPad, "Landed")]
    [InlineData("Lost", false, Spent, Away, "LandedAway")]
    [InlineData("Lost", false, Low, Away, "Returning")]
    [InlineData("Landed", true, Full, Away, "Landed")]
    [InlineData("LandedAway", true, Full, OverPad, "LandedAway")]
    public void A_uav_takes_each_transition(string from, bool isSilent, double batteryJ, double fromHomeM, string to)
    {
        var place = new Point(fromHomeM, 0);
        var pilot = new OffloadPilot(Mission, 0, new UavState(place, Enum.Parse<UavPhase>(from), Course.Hold, 0, 0));
        var briefing = new UavBriefing(Slot: 1, place, new Inbox([], Depth: 1), Targets: [], AssignedPlace: null)
        {
            IsOutside = true,
            IsSilent = isSilent,
            BatteryJ = batteryJ,
        };

        Assert.Equal(Enum.Parse<UavPhase>(to), pilot.Answer(briefing).State.Phase);
    }
}
