using System.Collections.Concurrent;
using SisrPhase.Cli.Text;
using SisrPhase.Equations;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>Reads and parses each system once for a whole command, so that a sweep compiles it once.</summary>
internal sealed class SystemFiles
{
    // The library's own limit is in characters, each of which may take four bytes.
    private const int MostBytes = 4 * TextFile.Megabyte;

    private readonly ConcurrentDictionary<string, string> texts = [];
    private readonly ConcurrentDictionary<(string, string), OdeSystem> systems = [];

    /// <summary>Of a file's full path, or of an example's name.</summary>
    public string TextOf(string source) => texts.GetOrAdd(source, Read);

    public OdeSystem Parse(string text, string name) =>
        systems.GetOrAdd((text, name), _ => OdeSystem.Parse(text, name));

    private static string Read(string source)
    {
        if (!Path.IsPathRooted(source))
        {
            return Examples.Text(source);
        }

        if (!Path.Exists(source) && !Path.HasExtension(source))
        {
            string hint = Spelling.Unknown("example", Path.GetFileName(source), Examples.Names);
            throw new UsageException($"Cannot read {source}: there is no such file. {hint}");
        }

        return TextFile.Read(source, MostBytes);
    }
}
