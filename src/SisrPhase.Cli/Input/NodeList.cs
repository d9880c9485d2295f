using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The named nodes of a network, in the order in which they are met.</summary>
internal sealed class NodeList(Neuron usual)
{
    private readonly Dictionary<string, int> indices = [];

    public List<string> Names { get; } = [];

    public List<Neuron> Neurons { get; } = [];

    public int Count => Names.Count;

    public static UserTable Open(string path) => new(path, [["node", "id", "name"], ["a"], ["noise", "d"]], required: 1);

    /// <summary>Adds the rows of a node file. An empty cell takes the usual neuron's value.</summary>
    public void Read(UserTable table)
    {
        foreach (string[] row in table.Rows())
        {
            if (!table.HasHeader && row[1].Length > 0 && row[2].Length == 0)
            {
                throw table.Refuse($"'{Values.Shorten(row[1])}' may be a or the noise. Add a header, such as node,noise.");
            }

            int index = Count;
            if (IndexOf(row[0], table) != index)
            {
                throw table.Refuse($"the node '{Values.Shorten(row[0])}' is repeated. Keep one.");
            }

            Neurons[index] = new Neuron(table.Number(row[1], Limit.A) ?? usual.A, usual.Epsilon, table.Number(row[2], Limit.Noise) ?? usual.Noise);
        }

        if (Count == 0)
        {
            throw new UsageException($"{table.Path} has no nodes. It needs a row of node,a,noise for each.");
        }
    }

    /// <summary>The index of a node that this table names. A new name is added as the usual neuron.</summary>
    public int IndexOf(string name, UserTable table)
    {
        if (indices.TryAdd(name, Count))
        {
            Names.Add(Limit.Nodes.Holds(Count + 1) ? name : throw table.Refuse($"there are too many nodes: their number must be {Limit.Nodes.Range}."));
            Neurons.Add(usual);
        }

        return indices[name];
    }
}
