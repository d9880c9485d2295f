using System.Text;
using System.Text.Unicode;

namespace SisrPhase.Cli.Text;

/// <summary>
/// Reads a text file however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252.
/// </summary>
internal static class TextFile
{
    public const int Megabyte = 1 << 20;

    private const int BytesInspected = 64;

    public static string Read(string path, int mostBytes = 16 * Megabyte)
    {
        byte[] bytes = Bytes(path, mostBytes);
        using var reader = new StreamReader(
            new MemoryStream(bytes),
            Guess(bytes),
            detectEncodingFromByteOrderMarks: true
        );
        return reader.ReadToEnd();
    }

    private static byte[] Bytes(string path, int mostBytes)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            using var content = new MemoryStream();
            byte[] buffer = new byte[1 << 16];
            for (int read = file.Read(buffer); read > 0; read = file.Read(buffer))
            {
                // A pipe has no length, so the limit is also checked while reading.
                bool isKnownTooLong = file.CanSeek && file.Length > mostBytes;
                if (isKnownTooLong || content.Length + read > mostBytes)
                {
                    throw new UsageException($"{path} is larger than the limit of {mostBytes / Megabyte} MB.");
                }

                content.Write(buffer, 0, read);
            }

            return content.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"Cannot read {path}: {Cause(path, error)}");
        }
    }

    private static string Cause(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return "it is a folder.";
        }

        return error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
    }

    private static Encoding Guess(byte[] bytes)
    {
        // Text has no zero bytes, so several among the first few are the high halves of UTF-16 characters.
        ReadOnlySpan<byte> start = bytes.AsSpan(0, Math.Min(bytes.Length, BytesInspected));
        if (start.Count((byte)0) >= 2)
        {
            bool isLowHalfFirst = int.IsOddInteger(start.IndexOf((byte)0));
            return isLowHalfFirst ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
