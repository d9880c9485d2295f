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
            foreach ((string quantity, double value, double error) in table.Text("quantity").Zip(table["value"], table["standard_error"]))
            {
                estimates[$"{table.Name[..^Suffix.Length]}.{quantity}"] = double.IsNaN(value) ? null : new Estimate(value, double.IsNaN(error) ? null : error);
            }
        }
    }

    /// <summary>Null where the run gave no value.</summary>
    public Estimate? this[string name] =>
        estimates.TryGetValue(name, out Estimate? estimate) ? estimate : throw new UsageException(Spelling.Unknown("quantity", name, estimates.Keys));
}
