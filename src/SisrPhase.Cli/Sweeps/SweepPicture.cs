using System.Text.Json.Nodes;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Cli.Sweeps;

/// <summary>
/// A panel for each key: curves with error bars over one axis, or a heatmap over two. A second axis of words, such as
/// the model, gives a curve for each.
/// </summary>
internal sealed class SweepPicture(IReadOnlyList<string> columns, JsonObject settings)
{
    private static readonly string[] UsualKeys =
    [
        "drift",
        "antiphase_share",
        "order_parameter",
        "sigma_slope",
        "delta_c",
        "omega_e",
        "omega_h",
    ];

    private readonly string[] axes =
    [
        .. (settings["vary"] as JsonArray ?? [])
            .Select(text => Axis.NamesIn($"{text}"))
            .Select(names => names.FirstOrDefault(columns.Contains, names[0])),
    ];

    private readonly string[] keys = settings["plot"]?.ToString().Split(',', StringSplitOptions.TrimEntries)
        ?? [.. UsualKeys.Where(columns.Contains).Take(1)];

    /// <summary>Whether it needs a column: an axis, a key with its error and its theories, or the tongue.</summary>
    public bool Reads(string column) =>
        axes.Contains(column)
        || keys.Any(key => column.StartsWith(key, StringComparison.Ordinal))
        || SweepMap.TongueEdges.Contains(column);

    /// <summary>Why there is no picture, or null.</summary>
    public string? ProblemWith(Table table)
    {
        if (axes.Length is 0 or > 2)
        {
            return "There is no picture, because that takes one or two axes.";
        }

        if (keys.Except(columns).FirstOrDefault() is { } unknown)
        {
            return $"There is no picture. --plot: {Spelling.Unknown("key", unknown, columns)}";
        }

        bool hasValues = keys.Length > 0 && keys.All(key => table[key].Any(double.IsFinite));
        return hasValues ? null : "There is no picture, because no point has a value to draw.";
    }

    public Sheet Draw(Table table)
    {
        // An axis of numbers comes first, and so lies across.
        Levels[] levels = [.. axes.Select(axis => new Levels(table, axis)).OrderByDescending(axis => axis.AreNumbers)];
        bool isMap = levels is [{ AreNumbers: true }, { AreNumbers: true }];
        var grid = new PanelGrid(rows: 1, keys.Length, width: isMap ? 440 : 385, height: 330, colourBars: isMap);
        foreach ((int column, string key) in keys.Index())
        {
            Panel panel = grid.Cell(0, column, Symbols.Of(levels[0].Axis), Symbols.Of(isMap ? levels[1].Axis : key));
            if (isMap)
            {
                new SweepMap(table, levels[0], levels[1]).Draw(panel, key);
            }
            else
            {
                new SweepCurves(table, levels[0], levels.ElementAtOrDefault(1)).Draw(panel, key);
            }
        }

        return grid.Sheet;
    }
}
