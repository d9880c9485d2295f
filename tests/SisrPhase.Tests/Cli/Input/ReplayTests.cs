using System.Text.Json.Nodes;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;

namespace SisrPhase.Tests.Cli;

/// <summary>A manifest of another version repeats that version's experiment, or warns of what differs.</summary>
public sealed class ReplayTests : IDisposable
{
    // Δ_c of gate-first.ode for an input to its gate h, as release fbf146b gave it, and for one to its voltage.
    private const double OfGate = 0.501664;
    private const double OfVoltage = 0.092094;

    private const string Rotor = "x'=x*(1-x^2-y^2)-y\ny'=2*y*(1-x^2-y^2)+x\ninit x=1";

    private static readonly string Releases = Path.Combine(Tool.Root, "tests", "SisrPhase.Tests", "Releases");

    // Release fbf146b wrote these, with every choice left to it.
    private static readonly string Old = Path.Combine(Releases, "fbf146b", "defaults", "manifest.json");
    private static readonly string OldNeuron = Path.Combine(Releases, "fbf146b", "neuron", "manifest.json");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_input_stays_the_first_variable_with_or_without_the_results_at_hand(bool hasResults)
    {
        Tool run = Tool.Type("adjoint --json --dpi 30 --config", hasResults ? Old : Alone(Old), "--out", scratch["a"]);
        Assert.Equal(OfGate, run["delta_c"], 1e-4);
        Assert.Equal("", CodesOf(run));

        // The new manifest has the kept choice among its settings, so it needs no history.
        Assert.Equal(run.Output, Tool.Type("adjoint --json --config", scratch["a/manifest.json"]).Output);
    }

    [Theory]
    [InlineData("--input", "v", OfVoltage)]
    [InlineData("--spike", "v", OfVoltage)]
    [InlineData("--system", "e62757b/inputs/gate-first.ode", OfVoltage)]
    [InlineData("--set", "iapp=2", 0.475066)]
    public void A_flag_overrules_only_the_choices_that_rest_on_it(string flag, string value, double range)
    {
        Tool run = Tool.Type("adjoint --json --config", Old, flag, flag == "--system" ? $"{Releases}/{value}" : value);
        Assert.Equal(range, run["delta_c"], 1e-4);
    }

    [Fact]
    public void A_sweep_keeps_its_input_and_is_not_mistaken_for_one_at_this_version_s_default()
    {
        string system = Path.Combine(Releases, "e62757b", "inputs", "gate-first.ode");
        Tool.Type("sweep adjoint --vary iapp=1,2 --dpi 30 --system", system, "--out", scratch["a"]);
        Assert.Equal(OfVoltage, Table.Read(scratch["a/sweep.csv"])["delta_c"][0], 1e-4);

        Tool.Type("sweep --dpi 30 --config", Old, "--out", scratch["a"]);
        Assert.Equal(OfGate, Table.Read(scratch["a/sweep.csv"])["delta_c"][0], 1e-4);
        Assert.Equal(
            0,
            Tool.Type("sweep --json --dpi 30 --config", scratch["a/manifest.json"], "--out", scratch["a"])["computed"]
        );
    }

    // With its delay of 3, this pair would settle in antiphase.
    [Fact]
    public void A_column_of_delays_stays_unread_and_the_steps_stay_Euler_s()
    {
        Tool run = Tool.Type("network --json --dpi 30 --config", Old, "--out", scratch["a"]);
        Assert.InRange(run["order_parameter"], 0.99, 1);
        Assert.Contains("graph_unused_columns", CodesOf(run));
        Assert.Equal("euler", Manifest.In(scratch["a"]).Records["network"].Choices!["method"]);
        Assert.Equal(run.Output, Tool.Type("network --json --config", scratch["a/manifest.json"]).Output);

        Assert.InRange(Tool.Type("network --json --edge-values delay --config", Old)["order_parameter"], 0, 0.01);
        Assert.Contains("are: delay", Tool.Type("network --edge-values gap --config", Old).Error);
    }

    [Fact]
    public void The_neuron_s_other_cycle_is_warned_of_and_the_remedy_repeats_the_run()
    {
        Tool run = Tool.Type("adjoint --json --config", OldNeuron);
        Assert.Contains("replay_differs", CodesOf(run));
        Assert.Contains("Give --cycle hybrid", run.Error);

        Tool repeated = Tool.Type("adjoint --json --cycle hybrid --config", OldNeuron);
        Assert.Equal(2.423997, repeated["period"], 1e-4);
        Assert.DoesNotContain("replay_differs", CodesOf(repeated));

        // At another noise it is no longer the recorded run.
        Assert.DoesNotContain("replay_differs", CodesOf(Tool.Type("adjoint --json --noise 0.002 --config", OldNeuron)));
    }

    [DrawingTheory]
    [Trait("Category", "Slow")]
    [InlineData(true)]
    [InlineData(false)]
    public void A_figure_s_stronger_force_is_warned_of(bool hasResults)
    {
        Tool run = Tool.Type("figure 3 --json --dpi 30 --config", hasResults ? Old : Alone(Old), "--out", scratch["a"]);
        Assert.Contains("replay_differs", CodesOf(run));
        Assert.Contains("mu, sisr 1.0.0 took 0.03 and", run.Error);
    }

    [Fact]
    public void A_weight_that_the_first_release_did_not_know_is_warned_of()
    {
        JsonNode manifest = Read(Path.Combine(Releases, "4d01d39", "folder", "manifest.json"));
        manifest["records"]!["network"]!["settings"]!["edges"] = scratch.Write("e.csv", "from,to,count\np,q,5\n");
        ((JsonObject)manifest["records"]!["network"]!["settings"]!).Remove("topology");
        Tool run = Tool.Type("network --json --config", scratch.Write("manifest.json", manifest.ToJsonString()));
        Assert.Contains("replay_differs", CodesOf(run));
        Assert.Contains("Give --columns from,to to", run.Error);
    }

    [Fact]
    public void A_manifest_records_what_was_chosen()
    {
        string edges = scratch.Write("e.csv", "pre,post,count,delay\np,q,2,0.5\n");
        Tool.Type(
            "network --directed --duration 40 --dpi 30 --system-text",
            Rotor,
            "--edges",
            edges,
            "--out",
            scratch["a"]
        );
        Tool.Type("forced --model averaged --dpi 30 --system-text", Rotor, "--out", scratch["a"]);
        string ChoicesOf(string verb) =>
            string.Join(' ', Manifest.In(scratch["a"]).Records[verb].Choices!.Select(one => $"{one.Key}={one.Value}"));

        Assert.Equal(
            "columns=pre,post,count edge-values=delay input=x method=auto rearm=-0.5 spike=x threshold=0.5",
            ChoicesOf("network")
        );
        Assert.Equal("cycle=limit input=x method=auto sensitivity=hybrid spike=x", ChoicesOf("forced"));
    }

    // A later version meets these records as this one meets records that are edited to differ from its own choices.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("input", "y", "", "y")]
    [InlineData("threshold", "0.55", "", "x")]
    [InlineData("threshold", "0.9", "replay_differs", "x")]
    [InlineData("rearm", "0", "replay_differs", "x")]
    [InlineData("colour", "blue", "", "x")]
    public void A_recorded_choice_of_another_version_is_kept_or_warned_of(
        string choice,
        string value,
        string codes,
        string input
    )
    {
        Tool.Type("simulate --dpi 30 --system-text", Rotor, "--out", scratch["a"]);
        JsonNode manifest = Read(scratch["a/manifest.json"]);
        manifest["records"]!["simulate"]!["tool_version"] = "1.9.0";
        manifest["records"]!["simulate"]!["choices"]![choice] = value;
        Tool run = Tool.Type("simulate --json --config", scratch.Write("manifest.json", manifest.ToJsonString()));
        Assert.Equal((codes, input), (CodesOf(run), run.Json.GetProperty("input_variable").GetString()));
    }

    [Fact]
    public void A_record_of_a_verb_that_takes_no_steps_leaves_the_method_open()
    {
        Tool.Type("adjoint --dpi 30 --system-text", Rotor, "--out", scratch["a"]);
        Tool run = Tool.Type("simulate --json --config", scratch["a/manifest.json"]);
        Assert.Equal("adaptive", run.Json.GetProperty("method").GetString());
    }

    [Theory]
    [InlineData("\"format_version\": 1,", "\"format_version\": 1.0,")]
    [InlineData("\"format_version\": 1,", "\"format_version\": \"1\",")]
    [InlineData("\"noise\": 0.001", "\"noise\": 0.001, // was 0.01")]
    public void A_manifest_that_was_saved_again_still_replays(string written, string saved)
    {
        string text = File.ReadAllText(OldNeuron);
        Assert.Contains(written, text);
        string edited = scratch.Write("manifest.json", text.Replace(written, saved));
        Assert.Equal(2.423997, Tool.Type("adjoint --json --cycle hybrid --config", edited)["period"], 1e-4);
    }

    private static string CodesOf(Tool run) => run.Json.GetProperty("warning_codes").GetString()!;

    private static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllText(path))!;

    private string Alone(string manifest) => scratch.Write("alone.json", File.ReadAllText(manifest));
}
