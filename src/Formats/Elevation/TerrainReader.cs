using Fleet.Formats.Elevation.Projections;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Elevation;

/// <summary>Reads the part of a scenario's terrain that a flight can reach. Its caller checks for missing ground.</summary>
internal sealed class TerrainReader(TerrainDocument document, LatLon? origin, ScenarioContext context)
{
    // A small patch follows a route closely, and a large one shares fewer samples with its neighbours. Across the largest, a
    // projection is linear to about a decimetre.
    private const double CellsPerPatch = 8;
    private const double MinPatchM = 24;
    private const double MaxPatchM = 1000;

    // Ground that only a change of plan would need is held if it comes to no more than this.
    private const double MaxHullSamples = 2_000_000;

    private const double MinDipM = 0.1;
    private const double MinCellM = 0.01;
    private const double MaxQuietConflictM = 5;
    private const double MinQuietHeightM = -20;

    private static readonly string[] TileEndings = [".tif", ".tiff", ".hgt", ".hgt.gz", ".zip"];

    private string Source => Wording.Printable(document.File);

    /// <param name="lowestAltitudeM">The least height above the ground that the flight may be asked to hold.</param>
    /// <param name="bounds">An area that holds all that the flight can reach.</param>
    /// <param name="cover">Adds the ground that the flight can reach.</param>
    public Terrain Read(double lowestAltitudeM, Area bounds, Action<Coverage> cover)
    {
        var plane = new LocalPlane(origin ?? throw document.At.Error(
            "terrain needs a place on Earth. Give places in degrees, or add \"origin\": {\"lat\": …, \"lon\": …}."));
        if (new[] { bounds.Corner, bounds.FarCorner }.Any(corner => corner.LengthM > 2 * Limits.PlaneRadiusM))
        {
            throw document.At.Expected($"a flight within {Limits.PlaneRadiusM / 1000} km of its origin", "one that goes farther");
        }

        var maps = MapsNear(bounds, plane);
        var cellM = maps.Count > 0 ? maps[0].CellM : MaxPatchM;
        var patchM = Math.Clamp(Math.Round(CellsPerPatch * cellM), MinPatchM, MaxPatchM);
        var samplesPerPatch = Math.Pow((patchM / cellM) + 2, 2);
        var coverage = new Coverage(patchM, (int)(MaxHullSamples / samplesPerPatch), () => TooMuch(cellM));
        cover(coverage);

        var patches = ReadPatches(MosaicsOf(maps.Select(map => map.Map)), coverage, patchM, cellM);
        return new Terrain
        {
            Source = Source,
            Origin = plane.Origin,
            CellM = cellM,
            PatchM = patchM,
            Patches = patches,
            MaxDipM = Math.Clamp(lowestAltitudeM / 2, MinDipM, Terrain.UsualMaxDipM),
            Description = Describe([.. maps.Select(map => map.Map.File)], cellM, patches),
        };
    }

    /// <summary>Whether a file in a folder is read, by its name.</summary>
    public static bool IsTile(string path) =>
        TileEndings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
        && !path.Split('/', '\\')[^1].StartsWith('.');

    private static List<Mosaic> MosaicsOf(IEnumerable<PlacedMap> maps)
    {
        var mosaics = new List<Mosaic>();
        foreach (var map in maps)
        {
            if (!mosaics.Exists(mosaic => mosaic.TryAdd(map)))
            {
                mosaics.Add(new Mosaic(map));
            }
        }

        return mosaics;
    }

    private TerrainSource[] Sources()
    {
        var at = document.At.Field("file");
        if (context.OpenFolder(document.File, at) is not { } folder)
        {
            return [new TerrainSource(document.File, context.Open(document.File, at))];
        }

        var tiles = folder.Where(file => IsTile(file.Key)).Take(Limits.TerrainFiles + 1).ToArray();
        if (tiles.Length is 0 or > Limits.TerrainFiles)
        {
            throw at.Expected(
                $"1 to {Limits.TerrainFiles:N0} files that end in {Wording.OneOf(TileEndings)} in the folder {Source}",
                tiles.Length == 0 ? "none" : "more");
        }

        var sources = tiles.Select(tile => new TerrainSource(tile.Key, tile.Value));
        return [.. sources.OrderBy(source => source.Path, StringComparer.Ordinal)];
    }

    // The finest come first. Nothing depends on the maps that are left out, so a server that is sent only these reads the same.
    private List<(PlacedMap Map, double CellM)> MapsNear(Area bounds, LocalPlane plane)
    {
        var projections = new Dictionary<MapSystem, Func<LatLon, (double X, double Y)>>();
        var maps = new List<(PlacedMap Map, double CellM)>();
        foreach (var file in Sources().SelectMany(source => ElevationFile.Open(source, document.HeightUnitM)))
        {
            var (map, cellM) = Place(file);
            if (cellM is null)
            {
                continue;
            }

            if (cellM < MinCellM)
            {
                throw TooMuch(cellM.Value);
            }

            context.NoteUse(file.Source.Path, file.Source.File);
            maps.Add((map, cellM.Value));
            if (file.Doubt is { } doubt)
            {
                context.Warn($"{file.Source.File.Location}: {doubt}");
            }
        }

        return [.. maps.OrderBy(map => map.CellM)];

        (PlacedMap Map, double? CellM) Place(ElevationFile file)
        {
            var system = file.Grid.System;
            try
            {
                if (!projections.TryGetValue(system, out var project))
                {
                    project = system.Compile(plane.Origin.Lon);
                    projections[system] = project;
                }

                var map = new PlacedMap(file, plane, project);
                return (map, map.CellSideM(bounds));
            }
            catch (ArgumentException failure)
            {
                throw file.Source.File.Location.Error($"its projection, {system.Name}, cannot be used. {failure.Message}");
            }
        }
    }

    private Dictionary<Patch, HeightGrid[]> ReadPatches(List<Mosaic> mosaics, Coverage coverage, double patchM, double cellM)
    {
        var patches = coverage.Patches.ToDictionary(patch => patch, _ => Array.Empty<HeightGrid>());
        var sampleCount = 0.0;
        foreach (var mosaic in mosaics)
        {
            foreach (var patch in patches.Keys)
            {
                mosaic.Want(patch, patchM, Reserve);
            }

            foreach (var (patch, grid) in mosaic.Read())
            {
                patches[patch] = [.. patches[patch], grid];
            }

            if (mosaic.ConflictM > MaxQuietConflictM)
            {
                context.Warn($"{document.At}: files in {Source} overlap, and differ by up to {mosaic.ConflictM:N0} m. "
                    + "The higher ground is used. Check that each of them holds heights.");
            }
        }

        return patches;

        void Reserve(double count)
        {
            sampleCount += count;
            if (sampleCount > Limits.TerrainSamples)
            {
                throw TooMuch(cellM);
            }
        }
    }

    // Also warns of ground so low that it may be under water.
    private string Describe(ElevationFile[] files, double cellM, Dictionary<Patch, HeightGrid[]> patches)
    {
        var heightsM = patches.Values.SelectMany(grids => grids).SelectMany(grid => grid.HeightsM).Where(float.IsFinite);
        var lowM = heightsM.DefaultIfEmpty().Min();
        var highM = heightsM.DefaultIfEmpty().Max();
        if (lowM < MinQuietHeightM)
        {
            context.Warn($"{document.At}: {Source} goes down to {-lowM:N0} m below sea level near the flight. "
                + "If that is the bed of the sea, the flight follows the bed, and not the water.");
        }

        var kinds = string.Join(" and ", files.Select(file => $"{file.Format} in {file.Grid.System.Name}").Distinct());
        var tiles = files.Length > 1 ? $"{files.Length:N0} tiles of " : "";
        return $"{Source} ({tiles}{kinds}, {cellM:0.#} m cells, {lowM:N0} to {highM:N0} m high near the flight)";
    }

    private InputException TooMuch(double cellM) => document.At.Error(
        $"the flight needs more of {Source} than a mission can hold, with its cells of {cellM:0.###} m. "
        + "Make a coarser map that keeps the peaks, with gdalwarp -r max -tr, or divide the flight.");
}
