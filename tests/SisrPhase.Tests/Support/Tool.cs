using System.Text.Json;
using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Drawing;
using SisrPhase.Cli.Screen;

namespace SisrPhase.Tests;

/// <summary>One run of the command line, inside the test's process.</summary>
internal sealed record Tool(int Code, string Output, string Error)
{
    /// <summary>The root of the repository.</summary>
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public JsonElement Json =>
        Code == 0 ? JsonElement.Parse(Output) : throw new InvalidOperationException($"Exit code {Code}: {Error}");

    public double this[string key] => Json.GetProperty(key).GetDouble();

    public static Tool Run(params string[] arguments) => Run(arguments, CancellationToken.None);

    /// <summary>Words as they are typed, then arguments that may hold spaces, such as paths.</summary>
    public static Tool Type(string words, params string[] more) => Run([.. words.Split(' '), .. more]);

    public static Tool Run(string[] arguments, CancellationToken cancellation)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        ExitCode code = CommandLine.Run(
            arguments,
            new Invocation(new Terminal(output, error, _ => null), cancellation)
        );
        return new Tool((int)code, output.ToString(), error.ToString());
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "SisrPhase.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}

/// <summary>A folder that is removed after the test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Location { get; } = Directory.CreateTempSubdirectory("sisr-test-").FullName;

    public string this[string name] => Path.Combine(Location, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Location, recursive: true);
}

/// <summary>A test that draws, and so is skipped on a machine with no font.</summary>
public sealed class DrawingFactAttribute : FactAttribute
{
    public DrawingFactAttribute() => Skip = Fonts.Problem(null);
}

/// <summary>A theory that draws, and so is skipped on a machine with no font.</summary>
public sealed class DrawingTheoryAttribute : TheoryAttribute
{
    public DrawingTheoryAttribute() => Skip = Fonts.Problem(null);
}
