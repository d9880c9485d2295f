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

    public static JsonElement Parse(string text, string source)
    {
        // Old Mac files end lines with CR alone, and DOS ones may end with Ctrl-Z.
        string cleaned = text.ReplaceLineEndings("\n").TrimEnd('\x1a');
        try
        {
            return JsonElement.Parse(cleaned, Options);
        }
        catch (JsonException error)
        {
            string cause = string.IsNullOrWhiteSpace(text)
                ? "The file is empty."
                : error.Message.Split(" LineNumber:")[0];
            throw new UsageException($"{source}, line {error.LineNumber + 1}: this is not valid JSON. {cause}");
        }
    }
}
