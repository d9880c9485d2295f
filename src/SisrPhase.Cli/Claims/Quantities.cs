using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Claims;

/// <summary>The rows of the figures' summary tables, by names such as figure1.omega_e.</summary>
internal sealed class Quantities
{
    private const string Suffix = "_summary";

    private readonly Dictionary<string, Estimate?> estimates = [];

    public Quantities(IEnumerable<Table> tables)
    {
        foreach (Table table in tables.Where(table => table.Name.EndsWith(Suffix, StringComparison.Ordinal)))
        {
            string figure = table.Name[..^Suffix.Length];
            string[] names = table.Text("quantity");
            double[] values = table["value"];
            double[] errors = table["standard_error"];
            for (int row = 0; row < table.Count; row++)
            {
                double? error = double.IsNaN(errors[row]) ? null : errors[row];
                Estimate? estimate = double.IsNaN(values[row]) ? null : new Estimate(values[row], error);
                estimates[$"{figure}.{names[row]}"] = estimate;
            }
        }
    }

    /// <summary>Null where the run gave no value.</summary>
    public Estimate? this[string name] =>
        estimates.TryGetValue(name, out Estimate? estimate)
            ? estimate
            : throw new UsageException(Spelling.Unknown("quantity", name, estimates.Keys));
}
