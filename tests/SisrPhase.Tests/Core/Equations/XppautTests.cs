using System.Diagnostics;
using System.Text.RegularExpressions;
using SisrPhase.Equations;
using static System.FormattableString;

namespace SisrPhase.Tests.Core;

/// <summary>A test that needs XPPAUT and its examples. .ci/run installs them, and names their folder.</summary>
public sealed class XppautFactAttribute : FactAttribute
{
    public XppautFactAttribute() => Skip = Folder is null ? "Set XPPAUT_EXAMPLES to compare with XPPAUT." : null;

    public static string? Folder => Environment.GetEnvironmentVariable("XPPAUT_EXAMPLES");
}

public partial class XppautTests
{
    // XPPAUT writes single precision.
    private const double Digits = 2e-6;

    private static string[] Files =>
        Directory.GetFiles(XppautFactAttribute.Folder!, "*.ode", SearchOption.AllDirectories);

    private static string[] Readable
    {
        get
        {
            string[] files = [.. Files.Where(file => Record.Exception(() => Read(file)) is null)];
            Assert.NotEmpty(files);
            return files;
        }
    }

    [XppautFact]
    public void At_least_55_examples_are_read_and_the_rest_are_refused_with_a_line()
    {
        string[] read = Readable;
        Assert.InRange(read.Length, 55, Files.Length);
        foreach (string file in Files.Except(read))
        {
            Assert.InRange(Assert.Throws<OdeException>(() => Read(file)).Line, 1, File.ReadAllLines(file).Length);
        }
    }

    // One Euler step of great length shows the rates. Many vanish at the initial state, so that is moved first.
    [XppautFact]
    [Trait("Category", "Slow")]
    public void Their_rates_agree() => Assert.All(Readable, file =>
        {
            const double step = 1e12;
            OdeSystem system = Read(file);
            double[] state =
            [
                .. system.InitialState().Select((value, i) => Math.Round((0.97 * value) + (0.02 * Math.Cos(i)), 4)),
            ];
            IEnumerable<string> starts = system.Variables.Zip(state, (name, value) =>
                Invariant($"init {name}={value}")
            );
            double[] moved = InXppaut(Event().Replace(Quiet(file), "") + string.Join('\n', starts), step, steps: 1)[1];
            double[] rates = system.Drift(state);
            foreach ((int variable, double rate) in rates.Index())
            {
                Assert.Equal((moved[variable] - state[variable]) / step, rate, (Digits * Math.Abs(rate)) + 1e-12);
            }
        });

    [XppautFact]
    [Trait("Category", "Slow")]
    public void Their_short_runs_without_noise_agree() => Assert.All(Readable, file =>
        {
            const int steps = 200;
            OdeSystem system = OdeSystem.Parse(Quiet(file));
            double stiffest = system
                .Values.Jacobian(system.InitialState())
                .Cast<double>()
                .Where(double.IsFinite)
                .Max(Math.Abs);
            double step = Math.ScaleB(1, Math.ILogB(Math.Min(system.Step / 256, 0.01 / stiffest)));
            double[][] theirs = InXppaut(Quiet(file), step, steps);
            double[][] ours = system.Path(step, steps);
            foreach ((double their, double our) in theirs[0].Zip(ours[0]).Concat(theirs[steps].Zip(ours[steps])))
            {
                Assert.Equal(their, our, (Digits * Math.Abs(our)) + 1e-12);
            }
        });

    // XPPAUT starts its steps anew at a reset, so after a few the two differ by a part of one step.
    [XppautFact]
    public void Assignments_of_a_reset_run_in_order_as_they_do_there()
    {
        const string text =
            "x'=1.03\ny'=0\nz'=0\nglobal 1 x-1 {y=y+x;x=0;z=z+y+x}\nglobal -1 0.5-x {z=2*z}\nglobal 0 t {z=1}\n";
        double[] theirs = InXppaut(text, step: 1e-3, steps: 3300)[^1];
        Assert.All(theirs.Zip(OdeSystem.Parse(text).Path(step: 1e-3, steps: 3300)[^1]), both =>
            Assert.Equal(both.First, both.Second, 0.005)
        );
    }

    private static OdeSystem Read(string file) => OdeSystem.Parse(File.ReadAllText(file));

    // Up to its end, with each noise as a parameter that is 0.
    private static string Quiet(string file) => Wiener().Replace(End().Split(File.ReadAllText(file))[0], "par ") + "\n";

    // The state after each step. Its columns begin with the variables.
    internal static double[][] InXppaut(string text, double step, int steps, string method = "euler")
    {
        using var scratch = new Scratch();
        string options = Invariant(
            $"@ meth={method},dt={step},total={step * steps}\n@ bound=1e37,nout=1,njmp=1,trans=0,maxstor=90000"
        );
        scratch.Write("run.ode", $"{OfOutput().Replace(text, "")}\n{options}\ndone\n");
        var start = new ProcessStartInfo("xppaut", "run.ode -silent")
        {
            WorkingDirectory = scratch.Location,
            RedirectStandardOutput = true,
        };
        using Process xppaut = Process.Start(start)!;
        xppaut.StandardOutput.ReadToEnd();
        xppaut.WaitForExit();

        static double[] Row(string line) =>
            [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(double.Parse)];
        return [.. File.ReadLines(scratch["output.dat"]).Select(Row)];
    }

    [GeneratedRegex(@"^\s*d(?:one.*)?\s*$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex End();

    [GeneratedRegex(@"^wiener\s", RegexOptions.Multiline)]
    private static partial Regex Wiener();

    [GeneratedRegex(@"^(global |@ fold).*", RegexOptions.Multiline)]
    private static partial Regex Event();

    [GeneratedRegex(@"^(only|aux|set) (.*\\\n)*.*", RegexOptions.Multiline)]
    private static partial Regex OfOutput();
}
