using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// Takes steps whose errors stay within a tolerance. It is explicit, and turns implicit for as long as stability and
/// not accuracy limits the step. Errors are relative to each variable's own size, so no units matter.
/// </summary>
internal sealed class AdaptiveSolver(VectorField equation, double tolerance)
{
    // A variable that passes through 0 keeps this share of its largest size so far as its size.
    private const double LeastSize = 1e-3;

    // A population may regrow from any trough, so it keeps only enough size to stay clear of underflow.
    private const double LeastSizeOfPopulation = 1e-250;

    // A step changes by these factors at most, and aims this far below the tolerance.
    private const double MostGrowth = 5;
    private const double MostShrinking = 0.2;
    private const double Safety = 0.85;

    // As a share of the longest step so far.
    private const double NarrowestWindow = 1e-6;

    // As a share of the time.
    private const double TinyStep = 1e-10;

    // So many rejections in a row shorten a step by a hundred orders of magnitude.
    private const int MostRejections = 150;

    // A rate that jumps in time can be stepped over only by a step of so many units of the time's last place.
    private const double ShortestStep = 8 * 2.3e-16;

    // Stiffness is the step times the fastest rate. The explicit method is stable up to StableStiffness, but at a tight
    // tolerance a fast variable holds it back from about Stiff on.
    private const double Stiff = 1;
    private const double StableStiffness = 3.3;

    // So many steps change the method, and twice as many after each time that the implicit one did not pay.
    private const int StepsToSwitch = 15;

    private readonly DormandPrince explicitMethod = new(equation);
    private readonly ForwardEuler lastResort = new(equation);
    private readonly double[] error = new double[equation.Size];
    private readonly double[] largest = new double[equation.Size];
    private readonly double[] sizes = new double[equation.Size];
    private readonly double[] leastSizes =
    [
        .. Enumerable
            .Range(0, equation.Size)
            .Select(i => equation.Populations.Contains(i) ? LeastSizeOfPopulation : LeastSize),
    ];
    private Radau? implicitMethod;
    private EmbeddedMethod? lastMethod;
    private bool isImplicit;
    private int votesToSwitch;
    private long stepsSinceSwitch;
    private long patience = StepsToSwitch;
    private double nextLength;
    private double longest;
    private double explicitStiffness;

    /// <summary>Where the last step began.</summary>
    public SolutionPoint Previous { get; private set; } = new(equation.Size);

    public SolutionPoint Current { get; private set; } = new(equation.Size);

    public double LastLength { get; private set; }

    /// <summary>The length that it would give the next step.</summary>
    public double NextLength => nextLength;

    /// <summary>Whether the rates may jump in time.</summary>
    public bool DependsOnTime { get; init; }

    /// <summary>Asked of each accurate step: whether it may have passed over something, and must be shorter.</summary>
    public Func<bool>? MayHaveSkipped { get; init; }

    /// <summary>About the operations that its steps have taken. A core does 1e9 a second.</summary>
    public double Work => explicitMethod.Work + (implicitMethod?.Work ?? 0);

    /// <summary>Goes on from the state that was written into <see cref="Current"/>.</summary>
    public void Restart(double time, double firstLength)
    {
        Current.Time = time;
        equation.At(Current.State, time, Current.Rates);
        nextLength = firstLength;
        implicitMethod?.Forget();
    }

    /// <summary>Goes on as before, but counts the time from here.</summary>
    public void RestartClock() => Current.Time = 0;

    /// <summary>Takes one step, but not beyond a time. False if no step is short enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(double until)
    {
        (Previous, Current) = (Current, Previous);
        EmbeddedMethod method = lastMethod = isImplicit ? implicitMethod ??= new(equation, tolerance) : explicitMethod;
        double workBefore = method.Work;
        Measure(Previous.State, Previous.State);
        method.Begin(Previous, sizes);
        nextLength = Math.Min(nextLength, method.LongestStep);
        for (int rejections = 0; rejections < MostRejections; rejections++)
        {
            double wanted = nextLength;
            bool isLast = wanted >= until - Previous.Time;
            LastLength = isLast ? until - Previous.Time : wanted;
            method.Attempt(Previous, LastLength, Current, error);
            double excess = Excess();
            bool isShortest = DependsOnTime && LastLength < ShortestStep * Previous.Time;
            if (isShortest && !double.IsFinite(excess))
            {
                method = lastMethod = lastResort;
                method.Attempt(Previous, LastLength, Current, error);
                excess = Excess();
            }

            excess = excess <= 1 && MayHavePassedWindow() ? double.PositiveInfinity : excess;
            if (excess <= 1 || (isShortest && double.IsFinite(excess)))
            {
                Current.Time = isLast ? until : Current.Time;
                nextLength = isLast
                    ? Math.Max(nextLength, LastLength)
                    : LastLength * (isShortest ? MostGrowth : Factor(excess, method));
                longest = Math.Max(longest, LastLength);
                ChooseMethod(method, method.Work - workBefore);
                return true;
            }

            nextLength =
                LastLength * (double.IsFinite(excess) ? Math.Min(Factor(excess, method), Safety) : MostShrinking);
        }

        return false;
    }

    /// <summary>Takes the last step again with a shorter length, which needs no check.</summary>
    public void Retake(double length) => lastMethod!.Retake(Previous, length, Current, error);

    /// <summary>The last step, for reading between its ends.</summary>
    /// <param name="start">The time at which it is to begin.</param>
    /// <param name="length">The length with which it was last taken.</param>
    /// <param name="project">Makes a new array of a state, or of its rates. It is linear.</param>
    public HermiteStep Interpolant(double start, double length, Func<double[], double[]> project)
    {
        (double[] first, double[] last) = lastMethod!.Slopes(Previous, Current);
        return new(start, length, project(Previous.State), project(first), project(Current.State), project(last));
    }

    private static double Factor(double excess, EmbeddedMethod method)
    {
        double factor = Math.Clamp(Safety * Math.Pow(excess, -1.0 / method.ErrorOrder), MostShrinking, MostGrowth);
        return factor > 1 && factor < method.LeastGrowth ? 1 : factor;
    }

    private void Measure(double[] from, double[] to)
    {
        for (int i = 0; i < sizes.Length; i++)
        {
            largest[i] = Math.Max(largest[i], Math.Abs(from[i]));
            double size = Math.Max(Math.Max(Math.Abs(from[i]), Math.Abs(to[i])), leastSizes[i] * largest[i]);
            sizes[i] = size == 0 ? 1 : size;
        }
    }

    // The largest error over its tolerance. A variable that has never left 0 has no size yet. It may leave
    // by a tiny step, whatever its error.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Excess()
    {
        Measure(Previous.State, Current.State);
        bool isTiny = Previous.Time == 0 || LastLength < TinyStep * Previous.Time;
        double worst = 0;
        for (int i = 0; i < sizes.Length; i++)
        {
            worst = Math.Max(worst, Math.Abs(error[i]) / sizes[i] * (largest[i] == 0 && isTiny ? tolerance : 1));
        }

        return worst / tolerance;
    }

    // A window may have no width, as between two switches that coincide. A very short step may pass it.
    private bool MayHavePassedWindow() => MayHaveSkipped?.Invoke() == true && LastLength > NarrowestWindow * longest;

    // The implicit method pays while its steps are longer than the explicit one's by more than they are dearer.
    private void ChooseMethod(EmbeddedMethod method, double work)
    {
        double stiffness = method.Stiffness(LastLength, Current, sizes);
        explicitStiffness = isImplicit ? explicitStiffness : Math.Clamp(stiffness, Stiff, StableStiffness);
        bool wantsOther = isImplicit
            ? stiffness < explicitStiffness * work / explicitMethod.WorkOfStep
            : stiffness > Stiff;
        votesToSwitch = wantsOther ? votesToSwitch + 1 : Math.Max(votesToSwitch - 1, 0);
        stepsSinceSwitch++;
        if (votesToSwitch >= (isImplicit ? StepsToSwitch : patience))
        {
            patience =
                !isImplicit ? patience
                : stepsSinceSwitch < 2 * StepsToSwitch ? 2 * patience
                : StepsToSwitch;
            stepsSinceSwitch = 0;
            (isImplicit, votesToSwitch) = (!isImplicit, 0);
            implicitMethod?.Forget();
        }
    }
}
