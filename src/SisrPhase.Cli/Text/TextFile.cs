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
        ArraySegment<byte> bytes = Bytes(path, mostBytes);

        // The marks of UTF-32 start as those of UTF-16 do.
        Encoding[] marked =
        [
            Encoding.UTF32,
            new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
        ];
        return marked.FirstOrDefault(encoding => bytes.AsSpan().StartsWith(encoding.Preamble)) is { } stated
            ? stated.GetString(bytes.AsSpan(stated.Preamble.Length))
            : Guess(bytes).GetString(bytes);
    }

    private static ArraySegment<byte> Bytes(string path, int mostBytes)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            using var content = new MemoryStream(file.CanSeek ? (int)Math.Min(file.Length, mostBytes) : 0);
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

            return new ArraySegment<byte>(content.GetBuffer(), 0, (int)content.Length);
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

    private static Encoding Guess(ReadOnlySpan<byte> bytes)
    {
        // Text has no zero bytes, so several among the first few are the high halves of UTF-16 characters.
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, BytesInspected)];
        if (start.Count((byte)0) >= 2)
        {
            bool isLowHalfFirst = int.IsOddInteger(start.IndexOf((byte)0));
            return isLowHalfFirst ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
