using System.Security.Cryptography;
using System.Text;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Cli.Storage;

/// <summary>
/// The files of one figure or run. They are staged, and appear together on <see cref="ResultFolder.Commit"/>.
/// </summary>
internal sealed class FileSet(Staging staging)
{
    private readonly Dictionary<string, string> staged = [];

    /// <summary>The path in the staging folder of each file, by its final name.</summary>
    public IReadOnlyDictionary<string, string> Staged => staged;

    /// <summary>How the picture among the files was drawn.</summary>
    public string? Picture { get; set; }

    /// <summary>What their computation warned of, if they may be reused without it.</summary>
    public StoredWarning[]? Warnings { get; set; }

    /// <summary>What the tool chose for their computation, by the names of the options.</summary>
    public SortedDictionary<string, string>? Choices { get; set; }

    /// <summary>The version that computed them. A merge may join the shards of another.</summary>
    public string Tool { get; set; } = Build.FullVersion;

    public static string Hash(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>A file to stream into. Close it before the commit.</summary>
    public FileStream Create(string fileName)
    {
        string path = staging.NewFile();
        staged[fileName] = path;
        return File.Create(path);
    }

    /// <summary>A file that vanishes when it is closed.</summary>
    public FileStream Scratch() => File.Create(staging.NewFile(), bufferSize: 4096, FileOptions.DeleteOnClose);

    public void Write(string fileName, Action<Stream> content)
    {
        using FileStream file = Create(fileName);
        content(file);
        file.Flush(flushToDisk: true);
    }

    public void Write(string fileName, string text) =>
        Write(fileName, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(Table table) => Write(table.FileName, table.WriteTo);
}
