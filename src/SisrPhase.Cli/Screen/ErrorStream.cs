using System.Text;

namespace SisrPhase.Cli.Screen;

/// <summary>
/// Standard error, which may be closed or full. That must not cost a run its results or its exit code.
/// </summary>
internal sealed class ErrorStream(Func<TextWriter> open) : TextWriter
{
    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(string? value)
    {
        try
        {
            open().Write(value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report it.
        }
    }
}
