using System.Reflection;
using System.Runtime.CompilerServices;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using SisrPhase.Cli.Commands;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using Assembly = System.Reflection.Assembly;

namespace SisrPhase.Tests;

public class ArchitectureTests
{
    private static readonly Assembly Library = typeof(Neuron).Assembly;

    private static readonly Architecture Code = new ArchLoader()
        .LoadAssemblies(Library, typeof(CommandLine).Assembly)
        .Build();

    // Each may use only those before it. So theory never uses the simulator, and each remains a check on the other.
    private static readonly string[] Layers =
    [
        "Model",
        "Equations",
        "Escape",
        "Hybrid",
        "Phase",
        "FokkerPlanck",
        "Simulation",
        "Experiments",
        "Cli.Text",
        "Cli.Tables",
        "Cli.Drawing",
        "Cli.Storage",
        "Cli.Screen",
        "Cli.Input",
        "Cli.Figures",
        "Cli.Claims",
        "Cli.Sweeps",
        "Cli.Commands",
    ];

    private static IEnumerable<IType> OurTypes => Code.Types.Where(IsOurs);

    [Fact]
    public void Every_type_is_in_a_layer_and_every_layer_has_types() =>
        Assert.Equal(Layers.Order(), OurTypes.Select(LayerOf).Distinct().Order());

    [Fact]
    public void A_layer_uses_only_those_before_it()
    {
        (IType User, IType Used)[] uses =
        [
            .. from type in OurTypes
            from dependency in type.Dependencies
            where IsOurs(dependency.Target)
            select (type, dependency.Target),
        ];
        Assert.Contains(uses, use => RankOf(use.Used) < RankOf(use.User));
        Assert.Empty(
            uses.Where(use => RankOf(use.Used) > RankOf(use.User)).Select(use => $"{use.User} uses {use.Used}")
        );
    }

    [Fact]
    public void The_library_has_no_console_files_or_plotting()
    {
        string[] forbidden = ["System.Console", "System.IO.", "ScottPlot", "SkiaSharp", "Spectre"];
        IEnumerable<string> used = OurTypes
            .Where(type => !LayerOf(type).StartsWith("Cli", StringComparison.Ordinal))
            .SelectMany(type => type.Dependencies)
            .Select(dependency => dependency.Target.FullName);
        Assert.DoesNotContain(used, name => forbidden.Any(start => name.StartsWith(start, StringComparison.Ordinal)));
    }

    [Fact]
    public void The_tool_sees_only_the_public_library()
    {
        IEnumerable<InternalsVisibleToAttribute> friends = Library.GetCustomAttributes<InternalsVisibleToAttribute>();
        Assert.Equal(
            ["SisrPhase.Benchmarks", "SisrPhase.Tests"],
            friends.Select(friend => friend.AssemblyName).Order()
        );
    }

    // The loader takes type parameters of one name for one type.
    private static bool IsOurs(IType type) =>
        !type.IsGenericParameter && type.FullName.StartsWith("SisrPhase.", StringComparison.Ordinal);

    // A reset is part of what a system is, but its type keeps the namespace in which it was released.
    private static string LayerOf(IType type) =>
        type.FullName == typeof(Transition).FullName ? "Model" : type.Namespace.FullName["SisrPhase.".Length..];

    private static int RankOf(IType type) => Array.IndexOf(Layers, LayerOf(type));
}
