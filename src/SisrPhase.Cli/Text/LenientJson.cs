using System.Text.Json;

namespace SisrPhase.Cli.Text;

/// <summary>JSON as people write it, with comments and trailing commas.</summary>
internal static class LenientJson
{
    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static JsonElement Parse(string text, string source, string advice = "")
    {
        // Old Mac files end lines with CR alone, and DOS ones may end with Ctrl-Z.
        string cleaned = text.ReplaceLineEndings("\n").TrimEnd('\x1a');
        try
        {
            JsonElement root = JsonElement.Parse(cleaned, Options);
            RefuseHalfCharacters(root, source);
            return root;
        }
        catch (JsonException error)
        {
            string cause = string.IsNullOrWhiteSpace(text)
                ? "The file is empty."
                : error.Message.Split(" LineNumber:")[0];
            throw new UsageException($"{source}, line {error.LineNumber + 1}: this is not valid JSON. {cause}{advice}");
        }
    }

    // The parser lets an escape such as \ud800 pass, and fails only when its text is asked for.
    private static void RefuseHalfCharacters(JsonElement root, string source)
    {
        try
        {
            using var writer = new Utf8JsonWriter(Stream.Null);
            root.WriteTo(writer);
        }
        catch (InvalidOperationException)
        {
            throw new UsageException(
                $"{source}: a text holds half of a surrogate pair, such as \\ud800. Write the character itself."
            );
        }
    }
}
