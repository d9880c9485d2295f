using SisrPhase.Cli.Storage;

namespace SisrPhase.Cli.Input;

/// <summary>The systems in configs/systems, which are built into the tool.</summary>
internal static class Examples
{
    public const string Extension = ".ode";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. from resource in typeof(Examples).Assembly.GetManifestResourceNames()
        where resource.EndsWith(Extension, StringComparison.Ordinal)
        orderby resource
        select resource[..^Extension.Length],
    ];

    public static string Text(string name) => Build.Resource(name + Extension);
}
