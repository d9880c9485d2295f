using System.Text.Json;
using System.Text.Json.Nodes;
using CsvHelper;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Sweeps;

/// <summary>sweep.csv and its picture. A sweep and a merge both end here, so their bytes agree.</summary>
/// <param name="settings">The sweep's.</param>
/// <param name="rows">They are gone through twice, and only the cells that the picture shows are kept.</param>
internal sealed class SweepTable(JsonObject settings, IEnumerable<SweepRow> rows)
{
    public const string Name = "sweep";

    public const string Status = "status";

    private int withWarning;
    private int withNoAnswer;

    /// <summary>The version that computed the rows.</summary>
    public string Tool { get; init; } = Build.FullVersion;

    /// <summary>What it chose for the first point.</summary>
    public SortedDictionary<string, string>? Choices { get; init; }

    public static string[] FileNames(Pictures pictures) => [Table.FileOf(Name), pictures.FileOf(Name)];

    /// <summary>Each code that some of the rows hold. Those of an earlier release hold none.</summary>
    public static IEnumerable<string> WarningCodes(IEnumerable<SweepRow> rows) =>
        rows.Select(row => row.Parse().TryGetProperty(Summary.WarningCodes, out JsonElement codes) ? $"{codes}" : "")
            .SelectMany(codes => codes.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Distinct();

    public Summary Write(ResultFolder folder, Pictures pictures, Terminal terminal)
    {
        // A point with no answer has only some of the columns.
        IEnumerable<string> names = rows.SelectMany(row => row.Parse().EnumerateObject().Select(cell => cell.Name));
        string[] columns = [.. names.Except([Status, Summary.WarningCodes]), Status];
        var picture = new SweepPicture(columns, settings);
        var drawn = new Table(Name, [.. columns.Where(picture.Reads)]);
        FileSet files = folder.NewFiles();
        (files.Tool, files.Choices) = (Tool, Choices);
        files.Write(Table.FileOf(Name), stream => Stream(stream, columns, drawn));
        if ((picture.ProblemWith(drawn) ?? pictures.Problem) is { } problem)
        {
            terminal.Warn(new Warning(ToolCodes.NoPicture, problem));
        }
        else
        {
            pictures.Draw(files, Name, () => picture.Draw(drawn));
        }

        folder.Commit(Name, settings, files);
        return new Summary
        {
            { "points", drawn.Count },
            { "with_warning", withWarning },
            { "no_answer", withNoAnswer },
            { "out", folder.Location },
        };
    }

    private void Stream(Stream stream, string[] columns, Table drawn)
    {
        using CsvWriter writer = Csv.Writer(stream);
        writer.WriteRow([.. columns]);
        foreach (JsonElement row in rows.Select(row => row.Parse()))
        {
            string? CellOf(string column) => row.TryGetProperty(column, out JsonElement cell) ? cell.ToString() : null;
            writer.WriteRow([.. columns.Select(CellOf)]);
            drawn.Add([.. drawn.Columns.Select(CellOf)]);
            Count(CellOf(Status) ?? "");
        }
    }

    private void Count(string status)
    {
        if (status.StartsWith("warning", StringComparison.Ordinal))
        {
            withWarning++;
        }
        else if (status.StartsWith("no answer", StringComparison.Ordinal))
        {
            withNoAnswer++;
        }
    }
}
