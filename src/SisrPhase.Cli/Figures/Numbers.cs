using System.Collections;
using SisrPhase.Cli.Tables;
using SisrPhase.Model;

namespace SisrPhase.Cli.Figures;

/// <summary>A figure's single numbers with their standard errors, which the claims are checked against.</summary>
internal sealed class Numbers(string tableName) : IEnumerable
{
    public Table Table { get; } = new(tableName, "quantity", "value", "standard_error");

    /// <summary>Reads such a table. A number that it lacks is NaN.</summary>
    public static Func<string, double> In(Table table) =>
        quantity => table.Where("quantity", quantity)["value"].FirstOrDefault(double.NaN);

    public void Add(string quantity, double? value) => Table.Add(quantity, value, null);

    public void Add(string quantity, Estimate? estimate) =>
        Table.Add(quantity, estimate?.Value, estimate?.StandardError);

    // A collection initializer asks for this.
    IEnumerator IEnumerable.GetEnumerator() => Table.Text("quantity").GetEnumerator();
}
