using FieldKit.Planner.Importing.Dxf;
using FieldKit.Planner.Importing.GeoJson;
using FieldKit.Planner.Importing.Ifc;
using FieldKit.Shared.Documents;
using FieldKit.Shared.Geometry;
using FieldKit.Shared.Input;
using FieldKit.Shared.Sites;
using NetTopologySuite.Geometries;

namespace FieldKit.Planner.Importing;

/// <summary>Makes a site from a floor plan: read by its format, stack the levels, clean the outlines, name the rooms.</summary>
internal static class Importer
{
    public const int MostMegabytes = 512;

    /// <summary>In metres; more is a sign of the wrong unit.</summary>
    public const double HighestRoom = 100;

    /// <summary>A start that can cover a room of any height from its ceiling.</summary>
    private static readonly SensorType UsualSensor = new("heat", 5.3) { Shape = RangeShape.Cylinder };

    public static Site Import(ImportRequest request) => Directory.Exists(request.Source)
        ? ToSite(ImdfReader.Read(Bundle.OfFolder(request.Source), request), request)
        : Import(InputFile.Read(request.Source, MostMegabytes), request);

    public static Site Import(byte[] bytes, ImportRequest request)
    {
        try
        {
            return ToSite(Read(bytes, request), request);
        }
        catch (TopologyException tangle)
        {
            throw request.Refusal("its outlines are too tangled to "
                + $"repair{(tangle.Coordinate is { } at ? $" near {at.ToPoint2()} m" : "")}; redraw them there");
        }
    }

    private static FloorPlan Read(byte[] bytes, ImportRequest request)
    {
        var bundle = InputFile.IsZip(bytes) ? Bundle.OfZip(bytes, request.Source) : null;
        if (bundle?.Names.FirstOrDefault(name => name.EndsWith(".ifc", StringComparison.OrdinalIgnoreCase)) is { } model)
        {
            (bytes, bundle) = (bundle.Read(model, MostMegabytes), null);
        }

        var format = bundle is null || bundle.Names.Any(name => name.StartsWith("workbook.", StringComparison.Ordinal))
            ? Formats.Of(bytes, request)
            : PlanFormat.Imdf;
        if (request.Layers.Count > 0 && format != PlanFormat.Dxf)
        {
            request.Notes.Say(NoteKind.Skipped, "--layers, which only a DXF drawing has");
        }

        return format switch
        {
            PlanFormat.Dxf => DxfImport.Read(bytes, request),
            PlanFormat.Ifc => IfcImport.Read(bytes, request),
            PlanFormat.Imdf => ImdfReader.Read(bundle!, request),
            PlanFormat.GeoJson => GeoJsonImport.Read(bytes, request),
            _ => RoomTable.Read(bytes, request),
        };
    }

    private static Site ToSite(FloorPlan plan, ImportRequest request)
    {
        if (plan.Rooms.Count > SiteLimits.Rooms)
        {
            throw request.Refusal(
                $"it has {plan.Rooms.Count:N0} rooms, past the limit of {SiteLimits.Rooms:N0}; import one building at a time");
        }

        var clean = RoomCleaning.Clean(Levels.Stack(plan.Rooms, request), request);
        var drafts = clean.OrderBy(room => Math.Round(room.Floor!.Value)).ToList();
        if (drafts.Count == 0)
        {
            var reasons = request.Notes.Of(NoteKind.Skipped).Select(line => $"skipped {line}")
                .Concat(request.Notes.Of(NoteKind.Open));
            throw request.Refusal(string.Join("\n  ", ["no room was found in it", .. reasons]));
        }

        if (drafts.Select(room => room.Height).Order().ElementAt(drafts.Count / 2) is > HighestRoom and var height)
        {
            throw request.Refusal($"a typical room in it is {height:0} m high; give its unit with --units");
        }

        var rooms = drafts.Zip(RoomIds.For(drafts), (draft, id) => new Room(id, PrismOf((Polygon)draft.Shape, draft))
        {
            Name = draft.Name == id ? null : draft.Name,
            Level = draft.Level,
            K = draft.K,
            Critical = draft.Critical,
        });
        var name = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(request.Source)));
        var site = new Site
        {
            Name = IdList.FaultOf(name) is null ? name : "site",
            Origin = plan.Origin,
            Sensors = [UsualSensor],
            Rooms = [.. rooms],
            Obstacles = [.. plan.Partitions.Select(partition => PrismOf(partition, drafts[0]))],
        };
        request.Notes.Say(
            NoteKind.Assumed, $"doors are closed, and one type of sensor reaches {UsualSensor.Range} m: put in your own");
        return Readable(site, request);
    }

    private static Prism PrismOf(Polygon shape, DraftRoom heights)
    {
        var (floor, height) = (heights.Floor!.Value, heights.Height!.Value);
        return new Prism(Outlines.ToFootprint(shape), Math.Round(floor, 3), Math.Round(floor + height, 3));
    }

    // What the other commands would refuse is refused here, where the user can still give an option.
    private static Site Readable(Site site, ImportRequest request)
    {
        try
        {
            return SiteDocument.Parse(SiteDocument.ToJson(site), request.Source);
        }
        catch (InputException refusal)
        {
            throw request.Refusal($"it does not make a usable site; check --units and --height ({refusal.Errors[0].Cause})");
        }
    }
}
