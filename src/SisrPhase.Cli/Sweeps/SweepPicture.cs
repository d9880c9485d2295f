using System.Text.Json.Nodes;
using MathNet.Numerics;
using ScottPlot;
using ScottPlot.TickGenerators;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Sweeps;

/// <summary>Curves with error bars over one axis, or a heatmap over two. A second axis of words, such as the model, gives a curve for each.</summary>
internal sealed class SweepPicture
{
    private static readonly string[] UsualKeys = ["drift", "antiphase_share", "order_parameter", "sigma_slope", "delta_c", "omega_e", "omega_h"];

    private static readonly Dictionary<string, string> Symbols = new()
    {
        ["noise"] = "D",
        ["eps"] = "ε",
        ["mu"] = "μ",
        ["frequency"] = "Ω",
        ["detuning"] = "Δ",
        ["omega_e"] = "ω_{e}",
        ["omega_h"] = "ω_{h}",
        ["D_e"] = "D_{e}",
        ["delta_c"] = "Δ_{c}",
        ["period_cv"] = "CV of the period",
        ["drift"] = "Drift dφ/dt",
    };

    private readonly Table table;
    private readonly string[] axes;
    private readonly string[] keys;

    public SweepPicture(Table table, JsonObject settings)
    {
        this.table = table;
        axes = [.. (settings["vary"] as JsonArray ?? []).Select(text => Axis.NameIn($"{text}")).OrderByDescending(IsNumeric)];
        keys = settings["plot"]?.ToString().Split(',', StringSplitOptions.TrimEntries) ?? [.. UsualKeys.Where(table.Columns.Contains).Take(1)];
        Problem = axes.Length is 0 or > 2 ? "There is no picture, because that takes one or two axes."
            : keys.Except(table.Columns).FirstOrDefault() is { } unknown ? $"There is no picture. --plot: {Spelling.Unknown("key", unknown, table.Columns)}"
            : keys.Length == 0 || keys.Any(key => !table[key].Any(double.IsFinite)) ? "There is no picture, because no point has a value to draw."
            : null;
    }

    public string? Problem { get; }

    public Sheet Draw()
    {
        bool map = axes.Length == 2 && axes.All(IsNumeric);
        int width = map ? 640 : 480;
        var sheet = new Sheet(width * keys.Length, 420);
        foreach ((int index, string key) in keys.Index())
        {
            Panel panel = sheet.Add(85 + (width * index), 35, map ? 440 : 375, 330, Symbol(axes[0]), Symbol(map ? axes[1] : key), keys.Length > 1 ? $"{(char)('a' + index)}" : "");
            (map ? (Action<Panel, string>)Map : Curves)(panel, key);
        }

        return sheet;
    }

    private static string Symbol(string name) => Symbols.GetValueOrDefault(name, name);

    private static NumericManual Ticks(double[] places, string[] labels)
    {
        int[] shown = [.. Enumerable.Range(0, places.Length).Where(i => i % ((places.Length + 6) / 7) == 0)];
        return new([.. shown.Select(i => places[i])], [.. shown.Select(i => Csv.Number(labels[i]) is var number && double.IsFinite(number) ? $"{number:G4}" : labels[i])]);
    }

    private bool IsNumeric(string axis) => table[axis].All(double.IsFinite);

    private string[] Levels(string axis) => [.. table.Text(axis).Distinct().OrderBy(Csv.Number)];

    private double[] Ranks(Table rows, string axis)
    {
        Dictionary<string, int> ranks = Levels(axis).Index().ToDictionary(level => level.Item, level => level.Index);
        return [.. rows.Text(axis).Select(level => (double)ranks[level])];
    }

    private void Curves(Panel panel, string key)
    {
        string axis = axes[0];
        double[] levels = [.. Levels(axis).Select(Csv.Number)];
        bool geometric = levels is [> 0, _, _, ..] && levels[^1] >= 10 * levels[0] && levels[^1] - levels[^2] > 3 * (levels[1] - levels[0]);
        double[] Places(Table rows) => !IsNumeric(axis) ? Ranks(rows, axis) : geometric ? [.. rows[axis].Select(value => Math.Log(value))] : rows[axis];
        void Curve(Table rows, string column, Color colour, string name, LinePattern pattern)
        {
            (double X, double Y)[] sorted = [.. Places(rows).Zip(rows[column]).Order()];
            panel.Line([.. sorted.Select(point => point.X)], [.. sorted.Select(point => point.Y)], colour, name, 1.4f, pattern);
        }

        bool measured = table.Columns.Contains(key + "_se");
        (string Suffix, string Name)[] theories = [.. new[] { ("_kinetic", "Kinetic theory"), ("_dmc", "Distance matching") }.Where(theory => table.Columns.Contains(key + theory.Item1))];
        (string Name, Table Rows)[] series = axes.Length == 1 ? [(measured ? "Simulation" : "", table)] : [.. Levels(axes[1]).Select(level => (level, table.Where(axes[1], level)))];
        foreach ((int index, (string suffix, string name)) in theories.Index())
        {
            Curve(series[0].Rows, key + suffix, Ink.Series(series.Length + index), name, index == 0 ? LinePattern.Solid : LinePattern.Dashed);
        }

        foreach ((int index, (string name, Table rows)) in series.Index())
        {
            if (theories.Length == 0 && IsNumeric(axis))
            {
                Curve(rows, key, Ink.Series(index), "", LinePattern.Solid);
            }

            panel.Points(Places(rows), rows[key], Ink.Series(index), name, measured ? rows[key + "_se"] : null);
        }

        if (geometric || !IsNumeric(axis))
        {
            double[] round = [.. Enumerable.Range(-12, 21).SelectMany(power => new[] { 1.0, 3 }.Select(digit => digit * Math.Pow(10, power))).Where(value => value > 0.99 * levels[0] && value < 1.01 * levels[^1])];
            panel.Plot.Axes.Bottom.TickGenerator = geometric ? Ticks([.. round.Select(value => Math.Log(value))], [.. round.Select(value => $"{value}")]) : Ticks([.. levels.Select((_, i) => (double)i)], Levels(axis));
        }

        double[] drawn = [.. series[0].Rows[key].Where(double.IsFinite).DefaultIfEmpty()];
        panel.Legend(drawn[^1] > drawn[0] ? Alignment.UpperLeft : Alignment.UpperRight).Plot.Axes.Margins(0.05, 0.08);
    }

    // Cells are laid out by rank, so that geometric and uneven grids draw like even ones.
    private void Map(Panel panel, string key)
    {
        double[] values = [.. table[key].Where(double.IsFinite)];
        double reach = values.Max(Math.Abs);
        bool signed = values.Min() < 0 && values.Max() > 0;
        IColormap? colours = signed ? new ScottPlot.Colormaps.CustomInterpolated([Ink.Blue, Colors.White, Ink.Vermilion]) : null;
        panel.Heat(Ranks(table, axes[0]), Ranks(table, axes[1]), table[key], Symbol(key), colours, signed ? new ScottPlot.Range(-reach, reach) : null);
        foreach ((string axis, IAxis side) in axes.Zip(new IAxis[] { panel.Plot.Axes.Bottom, panel.Plot.Axes.Left }))
        {
            side.TickGenerator = Ticks([.. Levels(axis).Select((_, i) => (double)i)], Levels(axis));
        }

        if (axes.Order().SequenceEqual(["frequency", "mu"]) && table.Columns.Contains("tongue_low") && Levels("frequency") is { Length: > 1 } frequencies)
        {
            var rankOf = Interpolate.Linear(frequencies.Select(Csv.Number), frequencies.Select((_, i) => (double)i));
            double[] rows = [.. Levels("mu").Select((_, i) => (double)i)];
            foreach (string edge in (string[])["tongue_low", "tongue_high"])
            {
                double[] places = [.. Levels("mu").Select(mu => rankOf.Interpolate(table.Where("mu", mu)[edge][0]))];
                (double[] x, double[] y) = axes[0] == "frequency" ? (places, rows) : (rows, places);
                panel.Line(x, y, Ink.Black, edge == "tongue_low" ? "Predicted edges" : "", pattern: LinePattern.Dashed).Legend(Alignment.LowerRight);
            }
        }
    }
}
