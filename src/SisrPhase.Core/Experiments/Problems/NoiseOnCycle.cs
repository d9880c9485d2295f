using MathNet.Numerics.LinearAlgebra;
using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Problems;

/// <summary>
/// The noise G dW along a limit cycle: the phase diffusion D_e = ⟨|Z · G|²⟩, and the size of what that leaves out.
/// </summary>
internal sealed class NoiseOnCycle
{
    // The factors of the next order's terms, from cases that have closed forms: a leaky integrator for the drift of
    // d along the cycle, a rotor for its swing, and a Stuart–Landau cycle for the variance of the speed across it.
    // D_e goes as ω², and so changes by twice the share of a shift in ω.
    private const double OfDrift = 1.25;
    private const double OfSwing = 6;
    private const double OfSpeed = 6;
    private const double OfShift = 2;

    // Noise that depends on the state is averaged across the cycle at so many phases.
    private const int Phases = 64;

    // Paths are followed along so many of the spread's axes, at this tolerance. A smaller shift is the solver's error.
    private const int FollowedAxes = 3;
    private const double SolverTolerance = 1e-10;
    private const double LeastShift = 1e-6;
    private const double MostWorkOfTurn = 3e9;

    // Newton's method finds the cycle's nearest point in so many steps.
    private const int NewtonSteps = 8;

    // Gauss and Hermite's rule for a normal deviate has the weight 1/6 at ±√3, and the rest at 0.
    private static readonly double Node = Math.Sqrt(3);

    // Gauss and Legendre's rule has two equal weights, at these shares of an interval.
    private static readonly double[] GaussShares = [0.5 - (0.5 / Node), 0.5 + (0.5 / Node)];

    private readonly OdeSystem system;
    private readonly HybridCycle cycle;
    private readonly int[] drivers;
    private readonly Formulas factors;

    public NoiseOnCycle(OdeSystem system, HybridCycle cycle)
    {
        (this.system, this.cycle, drivers) = (system, cycle, cycle.Flow.Drivers);
        factors = system.Values.Bind(typeof(NoiseOnCycle), () =>
            [
                .. from source in Enumerable.Range(0, system.Model.NoiseSources)
                from rate in system.Model.Rates
                select rate.Factors.GetValueOrDefault(source, 0),
            ]
        );
        Diffusion = system.IsNoiseless ? 0 : Enumerable.Range(0, cycle.Arcs.Count).Sum(VarianceOn) / cycle.Period;
    }

    public double Diffusion { get; }

    /// <summary>G, with a row for each variable and a column for each source.</summary>
    public Matrix<double> FactorsAt(double[] state) =>
        Matrix<double>.Build.Dense(state.Length, system.Model.NoiseSources, factors(state));

    /// <summary>|∇f · G|², the rate at which the noise adds variance to a function f of the state.</summary>
    public double Intensity(double[] state, double[] gradient) =>
        factors(state).Chunk(state.Length).Sum(source => Math.Pow(Dot(gradient, source), 2));

    /// <summary>About the most that terms of the next order in the noise change D_e by.</summary>
    public double NextOrder(NoiseSpread spread)
    {
        SpreadPoint[] points = [.. spread.Points.Where(point => point.Share is > 0 and < 1)];
        double[] phases = [.. points.Select(point => cycle.PhaseOn(point.Arc, point.Share))];
        double[] shares = [.. phases.Zip(phases.Prepend(0), (to, from) => (to - from) / Math.Tau)];
        double ofSpeed = Dot(shares, [.. points.Select(spread.VarianceOfSpeed)]) / Math.Pow(cycle.Frequency, 2);

        // Noise that depends on the state shifts the frequency by the mean of Z times Itô's drift.
        Formulas drifts = new Tape(StepTerms.Of(system).ItoCorrections).Bind(system.Values.Parameters);
        double[] shifts = [.. points.Select(point => Dot(SensitivityAt(point), drifts(StateAt(point))))];
        double shift = Math.Abs(Dot(shares, shifts)) / cycle.Frequency;
        return (Diffusion * ((OfSpeed * ofSpeed) + (OfShift * shift)))
            + ChangeAlongCycle(spread)
            + ChangeOfIntensity(spread, points)
            + ChangeOfOneTurn(spread);
    }

    // A variable on which nothing depends may have no finite value.
    private static double Dot(double[] gradient, double[] change)
    {
        double sum = 0;
        for (int row = 0; row < gradient.Length; row++)
        {
            sum += gradient[row] == 0 ? 0 : gradient[row] * change[row];
        }

        return sum;
    }

    private static double[] Moved(double[] state, double[] axis, double deviations) =>
        [.. state.Zip(axis, (value, step) => value + (deviations * step))];

    private double[] StateAt(SpreadPoint point) => cycle.StateOn(point.Arc, point.Share);

    private double[] SensitivityAt(SpreadPoint point) => cycle.SensitivityOn(point.Arc, point.Share);

    // ∫|Z · G|² dt over one arc.
    private double VarianceOn(int arc)
    {
        double[] grid = cycle.GridOn(arc);
        IEnumerable<double> terms =
            from interval in grid.Zip(grid.Skip(1))
            from node in GaussShares
            let share = Interpolation.Lerp(interval.First, interval.Second, node)
            select (interval.Second - interval.First)
                * Intensity(cycle.StateOn(arc, share), cycle.SensitivityOn(arc, share));
        return terms.Sum() * cycle.Arcs[arc].Path.Duration / GaussShares.Length;
    }

    // The gradient of the phase of the cycle's nearest point, with each variable in units of its range.
    private double[] GradientOfPlace(double[] onCycle)
    {
        double[] rates = cycle.Flow.Field(onCycle);
        double[] gradient = new double[rates.Length];
        foreach (int row in drivers)
        {
            gradient[row] = rates[row] / (cycle.Sizes[row] * cycle.Sizes[row]);
        }

        double norm = Dot(gradient, rates);
        return Array.ConvertAll(gradient, slope => norm > 0 ? slope * cycle.Frequency / norm : 0);
    }

    // The noise blurs a path's place on the cycle at a rate b, while d = |Z · G|² changes. The first effect of that is
    // ⟨b dd/dt⟩/ω². Where that cancels over a turn, the square of ⟨b |dd/dt|⟩/ω² is left. A blur that never reaches the
    // phase fades at once, so b is at most d.
    private double ChangeAlongCycle(NoiseSpread spread)
    {
        (int Arc, double Own, double Blur) RatesAt(SpreadPoint point)
        {
            double[] state = StateAt(point);
            double own = Intensity(state, SensitivityAt(point));
            return (point.Arc, own, Math.Min(own, Intensity(state, GradientOfPlace(state))));
        }

        (int Arc, double Own, double Blur)[] rates = [.. spread.Points.Select(RatesAt)];
        double[] terms =
        [
            .. from step in rates.Zip(rates.Skip(1))
            where step.First.Arc == step.Second.Arc
            let blur = (step.First.Blur + step.Second.Blur) / 2
            select blur * (step.Second.Own - step.First.Own) / (Math.Tau * cycle.Frequency),
        ];
        double swing = terms.Sum(Math.Abs);
        return swing == 0 ? 0 : (OfDrift * Math.Abs(terms.Sum())) + (OfSwing * swing * swing / Diffusion);
    }

    // The mean of |Z · G|² over the spread, less its value on the cycle.
    private double ChangeOfIntensity(NoiseSpread spread, SpreadPoint[] points)
    {
        double ChangeAt(SpreadPoint point)
        {
            (double[] state, double[] z) = (StateAt(point), SensitivityAt(point));
            double At(double[] axis, double deviations) => Intensity(Moved(state, axis, deviations), z);
            return spread.AxesAt(point).Sum(axis => (At(axis, Node) + At(axis, -Node) - (2 * At(axis, 0))) / 6);
        }

        int CellOf(SpreadPoint point) => (int)(Phases * cycle.PhaseOn(point.Arc, point.Share) / Math.Tau);
        return Math.Abs(points.DistinctBy(CellOf).Average(ChangeAt));
    }

    // A slow displacement acts on the phase turn after turn, and so does the part of that effect that is not linear.
    private double ChangeOfOneTurn(NoiseSpread spread)
    {
        // The middle of the solver's longest step is far from any event.
        (int arc, HermiteStep step) = cycle
            .Arcs.SelectMany((one, index) => one.Path.Steps.Select(own => (index, own)))
            .MaxBy(one => one.own.Length);
        double middle = (step.Start + (step.Length / 2)) / cycle.Arcs[arc].Path.Duration;
        SpreadPoint point = spread.Points.Where(one => one.Arc == arc).MinBy(one => Math.Abs(one.Share - middle))!;
        double phase = cycle.PhaseOn(arc, point.Share);
        (double[] start, double[] z) = (cycle.State(phase), cycle.Sensitivity(phase));

        // An angle that is never wrapped comes back a turn further on.
        double[] winding = Moved(AfterTurn(start), start, -1);
        double Excess(double[] axis, double deviations)
        {
            double[] end = Moved(AfterTurn(Moved(start, axis, deviations)), winding, -1);
            double excess = Angle.Signed(PhaseOf(end, near: phase) - phase - (deviations * Dot(z, axis)));
            return Math.Abs(excess) < LeastShift ? 0 : excess;
        }

        // An excess a x + b x² of a normal deviate x has the variance a² + 2b². It lasts for several turns, and its odd
        // part may go with the first order.
        double turns = (1 + cycle.Contraction) / (1 - cycle.Contraction);
        (double odd, double even) = (0, 0);
        foreach (double[] axis in spread.AxesAt(point).Take(FollowedAxes))
        {
            (double up, double down) = (Excess(axis, Node), Excess(axis, -Node));
            odd += Math.Pow((up - down) / (2 * Node), 2) * turns / cycle.Period;
            even += 2 * Math.Pow((up + down) / (2 * Node * Node), 2) * turns / cycle.Period;
        }

        return even + odd + (2 * Math.Sqrt(odd * Diffusion));
    }

    private double[] AfterTurn(double[] state)
    {
        EventSolver solver = cycle.Flow.Solver(SolverTolerance, state, locatesSwitches: true);
        while (solver.Time < cycle.Period && solver.Work < MostWorkOfTurn && solver.Step(cycle.Period)) { }

        return solver.Rows[..state.Length];
    }

    // To first order in its distance from the cycle's nearest point.
    private double PhaseOf(double[] state, double near)
    {
        double[] Offset() => Moved(state, cycle.State(near), -1);
        for (int step = 0; step < NewtonSteps; step++)
        {
            near += Dot(GradientOfPlace(cycle.State(near)), Offset());
        }

        return near + Dot(cycle.Sensitivity(near), Offset());
    }
}
