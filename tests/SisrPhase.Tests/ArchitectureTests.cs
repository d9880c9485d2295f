using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Dependencies;
using ArchUnitNET.Loader;
using SisrPhase.Cli.Commands;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Problems;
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

    // The folders of the layer Experiments, likewise.
    private static readonly string[] Rooms =
    [
        "Estimation",
        "Surveying",
        "Problems",
        "Running",
        "Inputs",
        "Trials",
        "Reduction",
        "Models",
        "Predictions",
        "Runs",
        "Tracing",
    ];

    private static IEnumerable<IType> OurTypes => Code.Types.Where(IsOurs);

    private static FieldInfo[] DeclaredCodes => [.. typeof(WarningCode).GetFields(), .. typeof(ToolCodes).GetFields()];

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

    // The released wrappers forward to later rooms, and nothing but users' programs may call them.
    [Fact]
    public void A_room_uses_only_those_before_it()
    {
        Dictionary<string, string> rooms = RoomsOfTypes();
        int RoomOf(IType type) =>
            type.FullName.StartsWith("SisrPhase.Experiments.", StringComparison.Ordinal)
                ? Array.IndexOf(Rooms, rooms[Regex.Match(type.FullName, @"(\w+)(`\d)?($|[+/<])").Groups[1].Value])
                : -1;
        (IType User, IType Used)[] uses =
        [
            .. from type in OurTypes
            where RoomOf(type) >= 0
            from use in type.Dependencies
            where IsOurs(use.Target) && !(use is IMemberTypeDependency own && IsReleased(own.OriginMember))
            select (type, use.Target),
        ];
        Assert.Equal(Rooms.Order(), rooms.Values.Distinct().Order());
        Assert.Contains(uses, use => use.User.Name == nameof(Theories) && use.Used.Name == nameof(Problem));
        string[] upward =
        [
            .. uses.Where(use => RoomOf(use.Used) > RoomOf(use.User)).Select(use => $"{use.User} uses {use.Used}"),
        ];
        Assert.True(upward.Length == 0, string.Join('\n', upward.Distinct()));
    }

    [Fact]
    public void Only_released_wrappers_call_released_wrappers()
    {
        IMember[] wrappers = [.. Code.Members.Where(member => IsOurs(member.DeclaringType) && IsReleased(member))];
        Assert.Contains(wrappers, member => member.Name.StartsWith("RhythmOf", StringComparison.Ordinal));
        Assert.Empty(
            from member in Code.Members.Except(wrappers)
            from call in member.MemberDependencies.OfType<MethodCallDependency>()
            where wrappers.Contains(call.TargetMember)
            select $"{member} calls {call.TargetMember}"
        );
    }

    [Fact]
    public void At_most_a_dozen_lines_ask_which_kind_of_system_they_hold()
    {
        const string kinds =
            @"(Neuron|OdeSystem|\w*NeuronProblem|Neuron(Wells|Input)|NumericWells|FileInput|OdeDynamics)";
        var asks = new Regex(
            $@"\b(is|as|not) {kinds}\b|(?<![\w<])\((Neuron|OdeSystem)\)|\.Is\w*Neuron\b"
                + @"|\.(Origin|Equations) (is|[=!]=) |\bEquations (is|[=!]=) |new FileInput"
        );
        string[] lines = [.. SourceLines("src").Where(line => asks.IsMatch(line))];
        Assert.Contains(lines, line => line.Contains("system.Origin is", StringComparison.Ordinal));
        Assert.True(lines.Length <= 12, string.Join('\n', lines));
    }

    // A new flag or test by another name would have to get its answer from one of these types.
    [Fact]
    public void Runs_theories_and_verbs_never_see_a_neuron()
    {
        string[] wrappers = [nameof(RunSettings), nameof(Runner), nameof(NetworkRun), nameof(Problem), "ReproduceVerb"];
        string[] neurons = [nameof(Neuron), nameof(NeuronProblem), nameof(TunedNeuronProblem)];
        IEnumerable<string> users =
            from type in OurTypes
            where LayerOf(type) is "Experiments" or "Cli.Figures" or "Cli.Sweeps" or "Cli.Commands"
            where type.Dependencies.Any(use => neurons.Contains(use.Target.Name))
            select type.Name;
        Assert.Equal(wrappers.Order(), users.Except(neurons).Order());
    }

    [Fact]
    public void The_library_names_no_flag_or_verb_and_the_tool_has_a_name_for_each_of_its_means()
    {
        Assert.DoesNotContain(SourceLines("src/SisrPhase.Core"), line => Regex.IsMatch(line, "\".*(--[a-z]|sisr )"));
        Assert.Equal(
            typeof(SettingNames).GetFields().Select(one => $"{one.GetValue(null)}").Order(),
            ToolWords.Names.Keys.Order()
        );
    }

    [Fact]
    public void Every_warning_code_is_in_the_manual_and_no_other()
    {
        string source = string.Join('\n', SourceLines("src"));
        Assert.All(DeclaredCodes, code => Assert.Matches($@"{code.DeclaringType!.Name}\.{code.Name}\b", source));
        IEnumerable<string> codes = DeclaredCodes.Select(code => $"{code.GetValue(null)}");
        string[] rows =
        [
            .. File.ReadLines(Path.Combine(Tool.Root, "docs", "warnings.md"))
                .Where(line => line.StartsWith("| `", StringComparison.Ordinal)),
        ];
        IEnumerable<string> listed = rows.SelectMany(row => Regex.Matches(row.Split('|')[1], "`(.*?)`"))
            .Select(one => one.Groups[1].Value);
        Assert.Equal(codes.Distinct().Order(), listed.Order());
    }

    // The draws name the codes that would excuse a miss, which shows no more than a test that a code is absent.
    [Fact]
    public void Every_warning_code_is_named_by_a_test()
    {
        string tests = string.Join(
            '\n',
            SourceLines("tests/SisrPhase.Tests/Cli")
                .Concat(SourceLines("tests/SisrPhase.Tests/Core"))
                .Where(line => !line.Contains("DoesNotContain", StringComparison.Ordinal))
        );
        HashSet<string> named =
        [
            .. Regex.Matches(tests, "\"([a-z_ ]+)\"").SelectMany(words => words.Groups[1].Value.Split(' ')),
        ];
        bool IsNamed(FieldInfo code) =>
            named.Contains($"{code.GetValue(null)}")
            || Regex.IsMatch(tests, $@"{code.DeclaringType!.Name}\.{code.Name}\b");
        string[] unnamed = [.. DeclaredCodes.Where(code => !IsNamed(code)).Select(code => $"{code.GetValue(null)}")];
        Assert.True(unnamed.Length == 0, $"No test names {string.Join(", ", unnamed)}.");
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

    // A public type keeps the namespace in which it was released, so only its folder tells its room.
    private static Dictionary<string, string> RoomsOfTypes() =>
        (
            from folder in Directory.GetDirectories(Path.Combine(Tool.Root, "src", "SisrPhase.Core", "Experiments"))
            from path in Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            from type in Regex.Matches(
                File.ReadAllText(path),
                @"(?m)^(?:public|internal) (?:\w+ )*?(?:class|record struct|record|struct|enum|interface) (\w+)"
            )
            select (type.Groups[1].Value, Path.GetFileName(folder))
        )
            .Distinct()
            .ToDictionary();

    private static bool IsReleased(IMember member) =>
        member.Attributes.Any(attribute => attribute.Name == nameof(EditorBrowsableAttribute));

    // Without comments, and without what a build has generated.
    private static IEnumerable<string> SourceLines(string folder) =>
        from path in Directory.EnumerateFiles(Path.Combine(Tool.Root, folder), "*.cs", SearchOption.AllDirectories)
        where !path.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}", StringComparison.Ordinal)
        from line in File.ReadLines(path)
        where !line.TrimStart().StartsWith("//", StringComparison.Ordinal)
        select line.Trim();

    // The loader takes type parameters of one name for one type.
    private static bool IsOurs(IType type) =>
        !type.IsGenericParameter && type.FullName.StartsWith("SisrPhase.", StringComparison.Ordinal);

    // A reset is part of what a system is, but its type keeps the namespace in which it was released.
    private static string LayerOf(IType type) =>
        type.FullName == typeof(Transition).FullName
            ? "Model"
            : Regex.Replace(type.Namespace.FullName["SisrPhase.".Length..], @"^Experiments\..*", "Experiments");

    private static int RankOf(IType type) => Array.IndexOf(Layers, LayerOf(type));
}
