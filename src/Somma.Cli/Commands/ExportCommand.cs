using System.CommandLine;
using Somma.Formats.Maps;
using Somma.Formats.Picks;
using Somma.Formats.Results;
using Somma.Formats.Studies;

namespace Somma.Cli.Commands;

/// <summary>somma export: a result in the formats of other programs.</summary>
internal sealed class ExportCommand
{
    private readonly Argument<string> _input = SharedOptions.Result(
        "A result folder that 'somma invert' wrote, or for GeoJSON that of a whole 'somma survey'."
    );
    private readonly Option<string> _output = new("--output", "-o")
    {
        HelpName = "FILE",
        Description =
            "The file to write: .csv, .nc (netCDF), .vtk, .grd (Surfer), .dxf, .geojson or, for a map of a volume, .tif (GeoTIFF).",
        Required = true,
    };
    private readonly Option<double?> _spacing = new("--spacing")
    {
        HelpName = "METRES",
        Description = "The grid's spacing in every direction. Otherwise it is that of velocity.csv.",
    };
    private readonly Option<string> _layer = new("--layer")
    {
        HelpName = "NAME",
        Description =
            "Write one map only, as a .grd or a .tif must: velocity, coverage, sigma, p05 or p95; of the posterior, mean, sigma, p05 or p95. In GeoJSON: sensors, line or bedrock.",
    };
    private readonly Option<bool> _posterior = new("--posterior")
    {
        Description = "Write the maps that 'somma sample' made, instead of the section.",
    };
    private readonly Option<bool> _rays = new("--rays")
    {
        Description = "Write the rays as CSV, instead of the section.",
    };
    private readonly Option<double[]> _isovelocity = ProfileCommand.IsovelocityFlag(
        "Write the contours of these velocities as CSV or DXF, or their depths as GeoJSON. Of a volume, write a map of the depth to one."
    );
    private readonly Option<double?> _depth = new("--depth")
    {
        HelpName = "METRES",
        Description = "Of a volume, write the slice at this depth below the ground.",
    };
    private readonly Option<double?> _elevation = new("--elevation")
    {
        HelpName = "METRES",
        Description = "Of a volume, write the level slice at this elevation.",
    };
    private readonly Option<string[]> _section = MapPlaces.Flag(
        "--section",
        "Of a volume, write the vertical section between two places."
    );
    private readonly Option<string[]> _columns = MapPlaces.Flag(
        "--column",
        "Of a volume, write velocity against depth at these places, as CSV."
    );
    private readonly Option<bool> _sampledOnly = new("--sampled-only")
    {
        Description = "Leave a volume's slice or map of depth blank where no ray passes.",
    };

    private readonly Option<string> _crs = SharedOptions.Crs(
        "The coordinate system of the picks' map coordinates, such as EPSG:32633, if it was not given to 'somma invert'."
    );

    private readonly Option<bool> _inPlace = new("--in-place")
    {
        Description = "Stand the section on the map, in three dimensions, in a .vtk or a .dxf.",
    };

    private readonly Option<LengthUnit?> _units = SharedOptions.Units(
        "The unit of a flat .dxf: m or ft. Otherwise it is that of the picks' map, or metres.",
        LengthUnit.Metre,
        LengthUnit.Foot
    );

    private readonly Option<bool> _force = OutputGuard.ForceFlag();
    private readonly Option<bool> _json = JsonOutput.Flag();
    private readonly Terminal _terminal;
    private readonly Command _command;

    private ExportCommand(Terminal terminal)
    {
        const string Description =
            "Write a section or a volume, or parts of it, for GIS, CAD, GMT, ParaView, Surfer or a spreadsheet.";
        _terminal = terminal;
        _command = new("export", Description)
        {
            _input,
            _output,
            _spacing,
            _layer,
            _posterior,
            _rays,
            _isovelocity,
            _depth,
            _elevation,
            _section,
            _columns,
            _sampledOnly,
            _crs,
            _inPlace,
            _units,
            _force,
            _json,
        };
        _command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new ExportCommand(terminal)._command;

    private void Run(ParseResult parsed)
    {
        string folder = parsed.GetRequiredValue(_input);
        string path = parsed.GetRequiredValue(_output);
        var written = VolumeFolder.HoldsVolume(folder)
            ? OfVolume(parsed, folder, path)
            : OfSection(parsed, folder, path);
        _terminal.Warn(written.Warnings);
        if (parsed.GetValue(_json))
        {
            _terminal.PrintJson(
                new
                {
                    Output = path,
                    Holds = written.Contents,
                    written.Warnings,
                }
            );
        }
        else
        {
            _terminal.Output.WriteLine($"Wrote {written.Contents} to {path}");
        }
    }

    private ExportResult OfSection(ParseResult parsed, string folder, string path)
    {
        var settings = new ExportSettings
        {
            Spacing = parsed.GetValue(_spacing),
            Layer = parsed.GetValue(_layer),
            PosteriorFolder = parsed.GetValue(_posterior) ? folder : null,
            Rays = parsed.GetValue(_rays),
            Isovelocities = parsed.GetValue(_isovelocity) ?? [],
            Crs = parsed.GetValue(_crs),
            InPlace = parsed.GetValue(_inPlace),
            Units = parsed.GetValue(_units),
        };
        settings.Check(path);
        Guard(parsed, folder, path, [.. ResultFolder.FileNames, AppraisalTables.PosteriorName]);
        var result = SurveyFolder.HoldsSurvey(folder) ? null : ResultFolder.Open(folder, _terminal.Cancellation);
        Option[] cuts = [_depth, _elevation, _section, _columns, _sampledOnly];
        Require.That(
            cuts.All(flag => parsed.GetResult(flag) is null or { Implicit: true }),
            "--depth, --elevation, --section, --column and --sampled-only cut a volume, and this result is a section. Leave them out."
        );
        return result is null
            ? Export.RunSurvey(folder, path, settings, _terminal.Cancellation)
            : Export.Run(result, path, settings, _terminal.Cancellation);
    }

    private ExportResult OfVolume(ParseResult parsed, string folder, string path)
    {
        Require.That(
            !parsed.GetValue(_rays) && !parsed.GetValue(_posterior),
            "A volume keeps no rays and has no sampled posterior. Give --layer coverage for where rays pass, and p05 or p95 for its intervals."
        );
        Guard(parsed, folder, path, [.. VolumeFolder.FileNames, .. DirectionResults.FileNames]);
        var result = VolumeFolder.Open(folder, _terminal.Cancellation);
        double[] velocities = parsed.GetValue(_isovelocity) ?? [];
        Require.That(velocities.Length <= 1, "A map holds the depth to one velocity. Run export again for the rest.");
        var settings = new VolumeExportSettings
        {
            Spacing = parsed.GetValue(_spacing),
            Layer = parsed.GetValue(_layer),
            Depth = parsed.GetValue(_depth),
            Elevation = parsed.GetValue(_elevation),
            Section = MapPlaces.Ends(parsed, _section, result.Survey.Projection),
            Columns = MapPlaces.Read(parsed, _columns, result.Survey.Projection),
            Isovelocity = velocities is [var velocity] ? velocity : null,
            SampledOnly = parsed.GetValue(_sampledOnly),
            Crs = parsed.GetValue(_crs),
            InPlace = parsed.GetValue(_inPlace),
            Units = parsed.GetValue(_units),
        };
        return Export.RunVolume(result, path, settings, _terminal.Cancellation);
    }

    private void Guard(ParseResult parsed, string folder, string path, IEnumerable<string> ownFiles)
    {
        bool force = parsed.GetValue(_force);
        OutputGuard.CheckFile(path, force, ownFiles.Select(name => Path.Combine(folder, name)));
        if (ExportFormats.Of(path) == ExportFormat.Surfer)
        {
            OutputGuard.CheckFile(SideFile.Beside(path), force);
        }
    }
}
