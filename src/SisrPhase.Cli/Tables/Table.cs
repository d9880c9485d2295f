using CsvHelper;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Tables;

/// <summary>
/// One CSV file in memory. Pictures are drawn from tables alone, so they can be drawn again from the files.
/// </summary>
internal sealed class Table(string name, params string[] columns)
{
    private readonly List<object?[]> rows = [];

    public string Name => name;

    public string FileName => FileOf(name);

    public IReadOnlyList<string> Columns => columns;

    public int Count => rows.Count;

    /// <summary>A column as numbers, with NaN for an empty cell.</summary>
    public double[] this[string column] => Column(column, Number);

    public static string FileOf(string tableName) => $"{tableName}.csv";

    /// <summary>Makes users' names into unique column names, by appending underscores to any that clashes.</summary>
    public static string[] Apart(IEnumerable<string> names, IEnumerable<string> ours)
    {
        var taken = new HashSet<string>(ours, StringComparer.OrdinalIgnoreCase);
        string Free(string name) => taken.Add(name) ? name : Free(name + "_");
        return [.. names.Select(Free)];
    }

    public static Table Read(string path)
    {
        string text = TextFile.Read(path, 512 * TextFile.Megabyte);

        // A spreadsheet may have saved it again in its own dialect.
        text = text.StartsWith("sep=", StringComparison.Ordinal) ? text[(text.IndexOf('\n') + 1)..] : text;
        char separator = text.TakeWhile(letter => letter != '\n')
            .FirstOrDefault(letter => letter is ',' or ';' or '\t', ',');
        using CsvReader reader = CsvReader.FromText(text, new CsvReaderOptions { Separator = separator });
        try
        {
            var table = new Table(Path.GetFileNameWithoutExtension(path), [.. reader.Headers]);
            while (reader.Read())
            {
                if (reader.FieldCount != table.Columns.Count)
                {
                    throw new UsageException(
                        $"{path}, row {reader.RowNumber}: there are {reader.FieldCount} cells, "
                            + $"but the header has {table.Columns.Count}."
                    );
                }

                table.rows.Add([
                    .. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString).Select(Csv.AsWritten),
                ]);
            }

            return table;
        }
        catch (CsvFormatException error)
        {
            throw new UsageException($"{path}: {error.Message}");
        }
    }

    /// <summary>Adds a row of numbers, text, truth values and nulls.</summary>
    public Table Add(params object?[] cells)
    {
        if (cells.Length != columns.Length)
        {
            throw new ArgumentException($"{name} has {columns.Length} columns, not {cells.Length}.");
        }

        rows.Add(cells);
        return this;
    }

    public Table AddRows<T>(IEnumerable<T> items, Func<T, object?[]> row)
    {
        foreach (T item in items)
        {
            Add(row(item));
        }

        return this;
    }

    public string[] Text(string column) => Column(column, Csv.Format);

    /// <summary>The rows that have this value in a column.</summary>
    public Table Where(string column, object value)
    {
        string wanted = Csv.Format(value);
        int index = IndexOf(column);
        var matching = new Table(name, columns);
        matching.rows.AddRange(rows.Where(row => Csv.Format(row[index]) == wanted));
        return matching;
    }

    public void WriteTo(Stream stream)
    {
        using CsvWriter writer = Csv.Writer(stream);
        writer.WriteRow([.. columns]);
        foreach (object?[] row in rows)
        {
            writer.WriteRow(row);
        }
    }

    private static double Number(object? cell) =>
        cell is double number && double.IsFinite(number) ? number : Csv.Number(Csv.Format(cell));

    private T[] Column<T>(string column, Func<object?, T> read)
    {
        int index = IndexOf(column);
        return [.. rows.Select(row => read(row[index]))];
    }

    private int IndexOf(string column)
    {
        int index = Array.IndexOf(columns, column);
        return index >= 0 ? index : throw new UsageException($"{FileName} has no column '{column}'.");
    }
}
