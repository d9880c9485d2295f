using System.Text.Json;

namespace SisrPhase.Cli.Text;

/// <summary>JSON as people write it, with comments and trailing commas.</summary>
internal static class LenientJson
{
    public static JsonElement Parse(string text, string source)
    {
        try
        {
            // Old Mac files end lines with CR alone, and DOS ones may end with Ctrl-Z.
            return JsonElement.Parse(text.ReplaceLineEndings("\n").TrimEnd('\x1a'), new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException error)
        {
            throw new UsageException($"{source}, line {error.LineNumber + 1}: this is not valid JSON. {(string.IsNullOrWhiteSpace(text) ? "The file is empty." : error.Message.Split(" LineNumber:")[0])}");
        }
    }
}
