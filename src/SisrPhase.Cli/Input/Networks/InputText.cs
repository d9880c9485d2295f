using System.Security.Cryptography;
using SisrPhase.Cli.Text;
using SisrPhase.Model;

namespace SisrPhase.Cli.Input;

/// <summary>The text of a graph or node file, the line that is being read, and its warnings so far.</summary>
internal sealed class InputText
{
    public InputText(string path)
    {
        Path = path;
        string saved = TextFile.Read(path, 512 * TextFile.Megabyte);
        Sha256 = HashOf(saved);
        if (saved.Contains('\0'))
        {
            throw new UsageException(
                $"{path} holds NUL bytes, so it is not plain text. "
                    + "Unpack it if it is compressed, and save a spreadsheet or an array as CSV."
            );
        }

        Text = saved.TrimEnd('\x1a').Replace("\uFEFF", "").ReplaceLineEndings("\n");
    }

    public string Path { get; }

    /// <summary>Its lines end with LF.</summary>
    public string Text { get; }

    /// <summary>Of the text in UTF-8, which for a plain UTF-8 file is the file's own.</summary>
    public string Sha256 { get; }

    public List<Warning> Warnings { get; } = [];

    /// <summary>Counted from 1.</summary>
    public int Line { get; set; }

    /// <summary>Each becomes the line in hand.</summary>
    public IEnumerable<string> Lines()
    {
        using var reader = new StringReader(Text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            Line = number;
            yield return line;
        }
    }

    public UsageException Refuse(string problem) => new($"{Path}, line {Line}: {problem}");

    public void Warn(WarningCode kind, string message) => Warnings.Add(new Warning(kind, message));

    /// <summary>Warns of the line in hand, unless there was a warning of this kind before.</summary>
    public void WarnOfLine(WarningCode kind, string message)
    {
        if (!Warnings.Exists(earlier => earlier.Kind == kind))
        {
            Warn(kind, $"{Path}, line {Line}: {message}");
        }
    }

    // Piece by piece, since a copy in bytes would be large.
    private static string HashOf(string text)
    {
        using var hash = SHA256.Create();
        using (var writer = new StreamWriter(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write)))
        {
            writer.Write(text);
        }

        return Convert.ToHexStringLower(hash.Hash!);
    }
}
