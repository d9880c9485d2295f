using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Tests.Core;

public class SignalExchangeTests
{
    private static readonly OdeSystem Node = Systems.Of("par k=1, e=0.3; q=x*y; x'=y; y'=-k*x-0.1*y^3");

    private static readonly Graph Pair = Graph.AllToAll(2);

    [Theory]
    [InlineData("x_pre-x", "rk4")]
    [InlineData("y_pre*(e-x)", "heun")]
    [InlineData("sin(x_pre-2*x+k)/(2+y^2)+cos(y-y_pre)", "rk4")]
    [InlineData("x*y_pre*tanh(q_pre-y)+t", "rk4")]
    [InlineData("exp(-(x_pre-x)^2)*k_pre", "euler")]
    [InlineData("(x_pre-x)^3/(k+y_pre^2)", "imex")]
    public void A_pair_is_stepped_as_one_system_of_equations(string formula, string method)
    {
        string Written(string own, string other) =>
            System.Text.RegularExpressions.Regex.Replace(formula, @"\b([xyqk])(_pre)?\b", name =>
                name.Groups[1].Value + (name.Groups[2].Success ? other : own)
            );
        string Equations(string own, string other) =>
            $"q{own}=x{own}*y{own}; x{own}'=y{own}+0.2*(y{other}-y{own}); "
            + $"y{own}'=-k{own}*x{own}-0.1*y{own}^3+0.2*({Written(own, other)})";

        FixedStepper[] steppers =
        [
            RungeKuttaStepper.Instance,
            ImexStepper.Instance,
            ClassicalStepper.EulerMaruyama,
            ClassicalStepper.Trapezoidal,
        ];
        FixedStepper stepper = steppers.Single(one => one.Name == method);
        OdeSystem whole = Systems.Of(
            $"par k1=1, k2=1.7, e=0.3; {Equations("1", "2")}; {Equations("2", "1")}; init x1=1, y2=0.5"
        );
        OdePopulation reference = Pilot.Start(
            [new Subject(whole, SpikeRule.WithoutLevels(0))],
            new PilotPlan(new Scheme(stepper, 0.01), 1, default)
        );
        reference.Advance(0, 300);

        var coupling = new Coupling(0.2) { Formulas = ["x: y_pre-y", $"y: {formula}"] };
        var circuit = new Circuit([Node.With("x", 1), Node.With("k", 1.7).With("y", 0.5)], Pair, coupling)
        {
            Stepper = stepper,
        };

        AssertSame(reference.State(0, 0), circuit.StateAfter(3, 0.01), 1e-12);
    }

    // x′ = −x(t − τ) from a constant 1 is a polynomial on each stretch of one delay.
    [Theory]
    [InlineData(0.7)]
    [InlineData(0.013)]
    [InlineData(50)]
    public void A_delayed_edge_to_itself_follows_the_method_of_steps(double delay)
    {
        const double end = 2;
        double exact = Enumerable
            .Range(0, (int)Math.Min((end / delay) + 2, 40))
            .Sum(k => Math.Pow(-(end - ((k - 1) * delay)), k) / MathNet.Numerics.SpecialFunctions.Factorial(k));
        var circuit = new Circuit(
            [Systems.Of("x'=0; init x=1")],
            new Graph(1, [new(0, 0)], directed: false),
            new Coupling(1) { Formulas = ["x: -x_pre"], Delay = delay }
        );
        Assert.Equal(exact, circuit.StateAfter(end, 0.02)[0], 5e-5);
    }

    // Past the kinks that the constant history leaves, the rate of decay solves λ = −e^(−λτ)/4.
    [Fact]
    public void A_delay_keeps_the_fourth_order()
    {
        const double delay = 0.87;
        double exact = MathNet.Numerics.FindRoots.OfFunction(
            rate => rate + (Math.Exp(-rate * delay) / 4),
            -1,
            0,
            1e-15
        );
        var circuit = new Circuit(
            [Systems.Of("x'=0; init x=1")],
            new Graph(1, [new(0, 0)], directed: true),
            new Coupling(0.25) { Formulas = ["x: -x_pre"], Delay = delay }
        );
        double ErrorAt(double step) =>
            Math.Abs((Math.Log(circuit.StateAfter(30, step)[0] / circuit.StateAfter(20, step)[0]) / 10) - exact);

        Assert.InRange(Math.Log(ErrorAt(0.2) / ErrorAt(0.025), 8), 3.6, 4.5);
    }

    [Theory]
    [InlineData(6, "x_pre-x")]
    [InlineData(148, "sin(x_pre-x)")]
    [InlineData(0, "x_pre*y")]
    [InlineData(10, "tanh(x_pre-x)")]
    public void A_ring_or_a_complete_graph_is_the_same_as_its_list_of_edges(int degree, string formula)
    {
        // The weight of the complete graph is exact in single precision.
        int size = degree > 0 ? 150 : 129;
        Graph regular = degree > 0 ? Graph.Ring(size, degree) : Graph.AllToAll(size);
        var listed = new Graph(
            size,
            degree > 0 ? Topology.Ring(size, degree) : Topology.AllToAll(size),
            directed: false
        );
        var circuit = new Circuit(
            Scattered(size),
            regular,
            new Coupling(0.02) { Formulas = [$"y: {formula}"], Delay = 0.3 }
        );
        double[] ofList = (circuit with { Graph = listed }).StateAfter(2, 0.05);
        AssertSame(ofList, circuit.StateAfter(2, 0.05), 1e-12);
        Assert.Equal(ofList, (circuit with { Graph = listed, Threads = 3 }).StateAfter(2, 0.05));
    }

    // The max changes no value, but makes the formula one that is computed for each link.
    [Theory]
    [InlineData("pairs")]
    [InlineData("ring")]
    [InlineData("all")]
    [InlineData("random")]
    public void Each_fast_sum_agrees_with_the_sum_over_links(string kind)
    {
        Graph graph = kind switch
        {
            "pairs" => Graph.Pairs(70),
            "ring" => Graph.Ring(70, 68),
            "all" => Graph.AllToAll(65),
            _ => Graph.Random(70, 6, seed: 1),
        };
        string series = string.Join(
            '+',
            Enumerable.Range(1, WideSum.FewestChannels + 1).Select(n => $"y*cos({n}*x_pre)/{n}")
        );
        double[] StateWith(string formula) =>
            new Circuit(Scattered(graph.Size), graph, new Coupling(0.01) { Formulas = [$"y: {formula}"] }).StateAfter(
                1,
                0.1
            );

        Assert.All(new[] { "x_pre-x", series }, formula =>
            AssertSame(StateWith($"max({formula},-99)"), StateWith(formula), 1e-12)
        );
    }

    [Fact]
    public void A_kernel_in_single_precision_exchanges_the_same_signals()
    {
        var circuit = new Circuit(Scattered(70), Graph.Ring(70, 4), new Coupling(0.1) { Formulas = ["y: x_pre*y-x"] });
        OdeSystem[] single = [.. circuit.Nodes.Select(node => node with { IsSinglePrecision = true })];
        AssertSame(circuit.StateAfter(2, 0.05), (circuit with { Nodes = single }).StateAfter(2, 0.05), 1e-5);
    }

    // The sender's q is t − τ once t > τ, and 0 before. The receiver's own t is not shifted.
    [Theory]
    [InlineData("q_pre", 0.8 * 0.8 / 2)]
    [InlineData("max(q_pre-q,-99)", (0.8 * 0.8 / 2) - 2)]
    public void A_delay_shifts_the_sender_s_time(string formula, double expected)
    {
        var circuit = new Circuit(
            [Systems.Of("q=t; x'=0")],
            new Graph(1, [new(0, 0)], directed: true),
            new Coupling(1) { Formulas = [$"x: {formula}"], Delay = 1.2 }
        );
        Assert.Equal(expected, circuit.StateAfter(2, 0.01)[0], 2e-5);
    }

    // With no motion of their own, one Euler step shows each node's sum.
    [Theory]
    [InlineData("g*(x_pre-x)+e*x_pre")]
    [InlineData("max(g*(x_pre-x)+e*x_pre,-99)")]
    public void Each_edge_has_its_own_weight_and_values(string formula)
    {
        const int size = 70;
        var random = new Random(3);
        Edge[] edges =
        [
            .. Enumerable.Range(0, 400).Select(_ => new Edge(random.Next(size), random.Next(size), random.Next(-2, 5))),
        ];
        double[] gaps = [.. edges.Select(_ => random.Next(3) * 0.3)];
        double[] gains = [.. edges.Select(_ => random.Next(4) == 0 ? double.NaN : random.NextDouble())];
        var graph = new Graph(
            size,
            edges,
            directed: true,
            new Dictionary<string, IReadOnlyList<double>> { ["g"] = gaps, ["E"] = gains }
        );
        double[] expected = [.. Enumerable.Range(0, size).Select(node => Math.Cos(node))];
        foreach ((int index, (int source, int target, float weight)) in edges.Index())
        {
            double gain = double.IsNaN(gains[index]) ? 7 : gains[index];
            expected[target] +=
                0.5 * weight * ((gaps[index] * (Math.Cos(source) - Math.Cos(target))) + (gain * Math.Cos(source)));
        }

        OdeSystem still = Systems.Of("par e=7; x'=0");
        var circuit = new Circuit(
            [.. expected.Select((_, node) => still.With("x", Math.Cos(node)))],
            graph,
            new Coupling(0.5) { Formulas = [$"x: {formula}"] }
        )
        {
            Stepper = ClassicalStepper.EulerMaruyama,
        };
        AssertSame(expected, circuit.StateAfter(1, 1), 1e-12);
    }

    // The sender is x = t, and 0 before the start. So a receiver gains (t − τ)²/2.
    [Fact]
    public void Each_edge_has_its_own_delay()
    {
        double[] delays = [0, 0.25, double.NaN, 9];
        var graph = new Graph(
            5,
            delays.Select((_, edge) => new Edge(0, edge + 1)),
            directed: true,
            new Dictionary<string, IReadOnlyList<double>> { ["delay"] = delays }
        );
        OdeSystem node = Systems.Of("par r=0; x'=r");
        var circuit = new Circuit(
            [node.With("r", 1), node, node, node, node],
            graph,
            new Coupling(1) { Formulas = ["x: x_pre"], Delay = 1.2 }
        );
        AssertSame([2, 2, 1.75 * 1.75 / 2, 0.8 * 0.8 / 2, 0], circuit.StateAfter(2, 0.01), 2e-5);
    }

    [Fact]
    public void A_history_beyond_the_limit_is_refused()
    {
        var circuit = new Circuit(
            Scattered(64),
            Graph.Ring(64, 2),
            new Coupling(1) { Formulas = ["y: x_pre"], Delay = 1e4 }
        );
        Assert.Contains(
            "GB",
            Assert.Throws<ParameterException>(() => circuit.StateAfter(1e4, 1e-3)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("g*(x_pre-x)+y_pre*(e-x)", 2)]
    [InlineData("sin(x_pre-x+e)", 2)]
    [InlineData("(e-x)/(1+exp(-x_pre/k))", 1)]
    public void A_sum_of_products_needs_nothing_for_each_edge(string formula, int signals)
    {
        SignalPlan plan = CouplingTerms.Read(Node.Model, [$"x: {formula}"], ["g"], unlike: []).Plan;
        Assert.Equal(signals, plan.Signals.Length);
        Assert.All(plan.Sums, sum => Assert.Null(sum.Joint));
    }

    [Theory]
    [InlineData("x_pre-x", 1, "colon")]
    [InlineData(" z: x_pre", 2, "Unknown variable 'z'")]
    [InlineData("x: 2*(x_pr-x)", 7, "x_pre")]
    [InlineData("x: x_pre*", 10, "Expected a number")]
    [InlineData("x: delay(x_pre,2)", 4, "delay")]
    public void A_mistake_has_its_column_and_cause(string line, int column, string cause)
    {
        var error = Assert.Throws<OdeException>(() => CouplingTerms.Read(Node.Model, ["y: y_pre", line], [], []));
        Assert.Equal((2, column), (error.Line, error.Column));
        Assert.Contains(cause, error.Cause, StringComparison.Ordinal);
    }

    // XPPAUT's history is the formula of an initial value.
    [XppautFact]
    public void A_delayed_pair_follows_XPPAUT()
    {
        OdeSystem neuron = Systems.Example("wang-buzsaki");
        string Cell(string own, string other, double start) =>
            System
                .Text.RegularExpressions.Regex.Replace(
                    Invariant(
                        $"""
                        am=0.1*(v+35)/(1-exp(-(v+35)/10))
                        m=am/(am+4*exp(-(v+60)/18))
                        v'=1-35*m^3*h*(v-55)-9*n^4*(v+90)-0.1*(v+65)+0.05*delay(OTHER,8)*(-75-v)
                        h'=5*(0.07*exp(-(v+58)/20)*(1-h)-h/(1+exp(-(v+28)/10)))
                        n'=5*(0.01*(v+34)/(1-exp(-(v+34)/10))*(1-n)-0.125*exp(-(v+44)/80)*n)
                        s'=12*(1-s)/(1+exp(-v/2))-s/10
                        init v={start}, h=0.78, n=0.09
                        s(0)=0.2

                        """
                    ),
                    @"\b(am|[mvhns])\b",
                    $"${{1}}{own}"
                )
                .Replace("OTHER", $"s{other}", StringComparison.Ordinal);

        double[] EndAt(int steps) =>
            XppautTests.InXppaut(
                Cell("1", "2", -64) + Cell("2", "1", -58) + "@ delay=10",
                100.0 / steps,
                steps,
                "rungekutta"
            )[^1][..8];

        // Its delays are of first order in the step, and so are extrapolated.
        double[] expected = [.. EndAt(25_000).Zip(EndAt(50_000), (coarse, fine) => (2 * fine) - coarse)];
        var coupling = new Coupling(0.05) { Formulas = ["v: s_pre*(esyn-v)"], Delay = 8 };
        var circuit = new Circuit([neuron.With("s", 0.2), neuron.With("s", 0.2).With("v", -58)], Pair, coupling);
        AssertSame(expected, circuit.StateAfter(100, 0.01), 2e-4);
    }

    private static OdeSystem[] Scattered(int size) =>
        [.. Enumerable.Range(0, size).Select(node => Node.With("x", Math.Cos(node * node)))];

    private static void AssertSame(double[] expected, double[] actual, double tolerance) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) <= tolerance);
}
