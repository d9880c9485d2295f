using System.Reflection;
using System.Runtime.InteropServices;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Storage;

/// <summary>Which tool is running, and on what.</summary>
internal static class Build
{
    /// <summary>The version, then + and the commit if it was built from a repository.</summary>
    public static string FullVersion =>
        typeof(Build).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string Version => FullVersion.Split('+')[0];

    public static string? Commit => FullVersion.Split('+').ElementAtOrDefault(1);

    public static string Runtime =>
        $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}";

    public static string CpuPath => $"{Runner.VectorBits}-bit vectors";

    /// <summary>A text file that is built into the tool.</summary>
    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Build).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
