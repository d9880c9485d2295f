using System.Text;
using System.Text.Unicode;

namespace SisrPhase.Cli.Text;

/// <summary>Reads a text file however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252.</summary>
internal static class TextFile
{
    public const int Megabyte = 1 << 20;

    public static string Read(string path, int mostBytes = 16 * Megabyte)
    {
        byte[] bytes = Bytes(path, mostBytes);
        using var reader = new StreamReader(new MemoryStream(bytes), Guess(bytes), detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    private static byte[] Bytes(string path, int mostBytes)
    {
        try
        {
            // A pipe has no length, so the limit is also checked while reading.
            using FileStream file = File.OpenRead(path);
            using var content = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int read; (read = file.Read(buffer)) > 0; content.Write(buffer, 0, read))
            {
                if ((file.CanSeek && file.Length > mostBytes) || content.Length + read > mostBytes)
                {
                    throw new UsageException($"{path} is larger than the limit of {mostBytes / Megabyte} MB.");
                }
            }

            return content.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "it is a folder." : error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
            throw new UsageException($"Cannot read {path}: {cause}");
        }
    }

    // Text has no zero bytes, so several among the first few are the high halves of UTF-16 characters.
    private static Encoding Guess(byte[] bytes) => Array.IndexOf(bytes, (byte)0, 0, Math.Min(bytes.Length, 64)) switch
    {
        _ when bytes.Take(64).Count(value => value == 0) < 2 => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        int zero => zero % 2 == 1 ? Encoding.Unicode : Encoding.BigEndianUnicode,
    };
}
