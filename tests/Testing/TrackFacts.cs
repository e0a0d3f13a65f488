namespace Fleet.Testing;

/// <summary>What a scenario says, as far as <see cref="TrackAudit"/> needs it. It uses none of the product's types.</summary>
internal sealed record TrackFacts
{
    public required string Airframe { get; init; }

    public double SlotS { get; init; } = 0.1;

    public required double AccelerationMps2 { get; init; }

    public required double ClimbRateMps { get; init; }

    public required double ClimbJPerM { get; init; }

    public double WindMps { get; init; }

    public double WindFromDeg { get; init; }

    /// <summary>The least height above the ground at which the UAV is to move over it.</summary>
    public required double AltitudeM { get; init; }

    /// <summary>Gives the ground's elevation at metres east and north.</summary>
    public Func<double, double, double> GroundM { get; init; } = (_, _) => 0;

    public double? BatteryWh { get; init; }

    /// <summary>Empty in a hover mission.</summary>
    public (double XM, double YM)[] Route { get; init; } = [];

    public double RouteToleranceM { get; init; } = 10;

    public TrackNode[] Nodes { get; init; } = [];

    /// <summary>Null in a corridor mission.</summary>
    public TrackCharger Charger { get; init; }

    public bool CanHover => Airframe != "fixed-wing";

    public (double MinMps, double MaxMps) AirspeedLimits => Airframe switch
    {
        "hexacopter" => (0, 18),
        "rotary" => (0, 40),
        _ => (3, 60),
    };

    /// <summary>The weight that the manual gives for each airframe.</summary>
    public double WeightN => CanHover ? PowerW(0) / 8.4 : 15 * 2.88687;

    /// <summary>The curves of Shan et al. 2020, of Zeng, Xu and Zhang 2019, and of Zeng and Zhang 2017.</summary>
    public double PowerW(double speedMps) => Airframe switch
    {
        "hexacopter" => (0.07 * Math.Pow(speedMps, 3)) + (0.0391 * speedMps * speedMps) - (13.196 * speedMps) + 390.95,
        "rotary" => RotaryPowerW(speedMps),
        _ => (9.26e-4 * Math.Pow(speedMps, 3)) + (2250 / speedMps),
    };

    /// <summary>Finds the place on the route that is nearest to a point: how far along it is, and how far away.</summary>
    public (double AlongM, double AwayM) Project(double xM, double yM)
    {
        var nearest = (AlongM: 0.0, AwayM: double.PositiveInfinity);
        var passedM = 0.0;
        for (var next = 1; next < Route.Length; next++)
        {
            var from = Route[next - 1];
            var eastM = Route[next].XM - from.XM;
            var northM = Route[next].YM - from.YM;
            var lengthM = double.Hypot(eastM, northM);
            var footM = Math.Clamp((((xM - from.XM) * eastM) + ((yM - from.YM) * northM)) / lengthM, 0, lengthM);
            var awayM = double.Hypot(from.XM + (eastM * footM / lengthM) - xM, from.YM + (northM * footM / lengthM) - yM);
            if (awayM < nearest.AwayM)
            {
                nearest = (passedM + footM, awayM);
            }

            passedM += lengthM;
        }

        return nearest;
    }

    private static double RotaryPowerW(double speedMps)
    {
        var bladeW = 79.856 * (1 + (3 * speedMps * speedMps / (120 * 120)));
        var ratio = speedMps * speedMps / (2 * 4.03 * 4.03);
        var inducedW = 88.628 * Math.Sqrt(Math.Sqrt(1 + (ratio * ratio)) - ratio);
        return bladeW + inducedW + (0.5 * 0.6 * 1.225 * 0.05 * 0.503 * Math.Pow(speedMps, 3));
    }
}

/// <summary>A node of a corridor.</summary>
/// <param name="OutOfRangeM">
/// Takes a UAV's metres east, north and above the ground. It gives how far out of range that is, or at most 0 within it.
/// </param>
internal sealed record TrackNode(string Id, double UploadS, Func<double, double, double, double> OutOfRangeM)
{
    public double ComputeS { get; init; }

    public double? DeadlineS { get; init; }
}

/// <summary>How high the UAV of a hover mission is at a stop, what it draws there, and the deadline of every device.</summary>
internal sealed record TrackCharger(
    double AltitudeM, double ChargePowerW, double CpuCapacitance, int DeviceCount, double DeadlineS);
