using System.Text.Json.Nodes;
using SisrPhase.Cli.Screen;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Sweeps;

/// <summary>sweep.csv and its picture. A sweep and a merge both end here, so their bytes agree.</summary>
internal static class SweepTable
{
    public const string Name = "sweep";

    public const string Status = "status";

    public static string[] FileNames(Pictures pictures) => [Table.FileOf(Name), pictures.FileOf(Name)];

    public static Summary Write(ResultFolder folder, JsonObject settings, JsonObject[] rows, Pictures pictures, Terminal terminal)
    {
        string[] columns = [.. rows.SelectMany(row => row.Select(cell => cell.Key)).Distinct().Where(column => column != Status), Status];
        Table table = new Table(Name, columns).AddRows(rows, row => [.. columns.Select(column => row[column]?.ToString())]);
        FileSet files = folder.NewFiles();
        files.Write(table);
        var picture = new SweepPicture(table, settings);
        if ((picture.Problem ?? pictures.Problem) is { } problem)
        {
            terminal.Warn(problem);
        }
        else
        {
            pictures.Draw(files, Name, picture.Draw);
        }

        folder.Commit(Name, settings, files);
        int Counted(string start) => table.Text(Status).Count(status => status.StartsWith(start, StringComparison.Ordinal));
        return new Summary { { "points", rows.Length }, { "with_warning", Counted("warning") }, { "no_answer", Counted("no answer") }, { "out", folder.Location } };
    }
}
