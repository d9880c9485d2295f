using System.Runtime.CompilerServices;

namespace SisrPhase.Simulation;

/// <summary>
/// Takes steps whose errors stay within a tolerance. It is explicit, and turns implicit for as long as stability and
/// not accuracy limits the step. Errors are relative to each variable's own size, so no units matter.
/// </summary>
internal sealed class AdaptiveSolver(VectorField field, double tolerance)
{
    // A variable that passes through 0 keeps this share of its largest size so far as its size.
    private const double LeastSize = 1e-3;

    // A step changes by these factors at most, and aims this far below the tolerance.
    private const double MostGrowth = 5;
    private const double MostShrinking = 0.2;
    private const double Safety = 0.85;

    // So many rejections in a row shorten a step by a hundred orders of magnitude.
    private const int MostRejections = 150;

    // A rate that jumps in time can be stepped over only by a step of so many units of the time's last place.
    private const double ShortestStep = 8 * 2.3e-16;

    // The explicit method is stable up to a stiffness of 3.3. So many steps beyond or below these change the method.
    private const double Stiff = 2.5;
    private const double NotStiff = 1;
    private const int StepsToSwitch = 15;

    private readonly DormandPrince explicitMethod = new(field);
    private readonly double[] error = new double[field.Size];
    private readonly double[] largest = new double[field.Size];
    private readonly double[] sizes = new double[field.Size];
    private Rosenbrock? implicitMethod;
    private EmbeddedMethod? lastMethod;
    private bool isImplicit;
    private int votesToSwitch;
    private double nextLength;

    /// <summary>Where the last step began.</summary>
    public SolutionPoint Previous { get; private set; } = new(field.Size);

    public SolutionPoint Current { get; private set; } = new(field.Size);

    public double LastLength { get; private set; }

    /// <summary>
    /// The longest step, and whether the rates may jump in time. Both matter only if they depend on t.
    /// </summary>
    public double? LongestStep { get; init; }

    /// <summary>Goes on from the state that was written into <see cref="Current"/>.</summary>
    public void Restart(double time, double firstLength)
    {
        Current.Time = time;
        field.At(Current.State, time, Current.Rates);
        nextLength = firstLength;
    }

    /// <summary>Takes one step, but not beyond a time. False if no step is short enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(double until)
    {
        (Previous, Current) = (Current, Previous);
        EmbeddedMethod method = lastMethod = isImplicit ? implicitMethod ??= new(field) : explicitMethod;
        Measure(Previous.State, Previous.State);
        method.Begin(Previous, sizes);
        for (int rejections = 0; rejections < MostRejections; rejections++)
        {
            double wanted = Math.Min(nextLength, LongestStep ?? nextLength);
            bool isLast = wanted >= until - Previous.Time;
            LastLength = isLast ? until - Previous.Time : wanted;
            method.Attempt(Previous, LastLength, Current, error);
            double excess = Excess();
            bool isShortest =
                LongestStep is not null && LastLength < ShortestStep * Previous.Time && double.IsFinite(excess);
            if (excess <= 1 || isShortest)
            {
                Current.Time = isLast ? until : Current.Time;
                nextLength = isLast
                    ? Math.Max(nextLength, LastLength)
                    : LastLength * (isShortest ? MostGrowth : Factor(excess, method));
                ChooseMethod(method);
                return true;
            }

            nextLength =
                LastLength * (double.IsFinite(excess) ? Math.Min(Factor(excess, method), Safety) : MostShrinking);
        }

        return false;
    }

    /// <summary>Takes the last step again with a shorter length, which needs no check.</summary>
    public void Retake(double length) => lastMethod!.Attempt(Previous, length, Current, error);

    private static double Factor(double excess, EmbeddedMethod method) =>
        Math.Clamp(Safety * Math.Pow(excess, -1.0 / method.ErrorOrder), MostShrinking, MostGrowth);

    private void Measure(double[] from, double[] to)
    {
        for (int i = 0; i < sizes.Length; i++)
        {
            largest[i] = Math.Max(largest[i], Math.Abs(from[i]));
            double size = Math.Max(Math.Max(Math.Abs(from[i]), Math.Abs(to[i])), LeastSize * largest[i]);
            sizes[i] = size == 0 ? 1 : size;
        }
    }

    // The largest error over its tolerance. A variable that has never left 0 has no size yet, and so no tolerance.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Excess()
    {
        Measure(Previous.State, Current.State);
        double worst = 0;
        for (int i = 0; i < sizes.Length; i++)
        {
            worst = Math.Max(worst, Math.Abs(error[i]) / sizes[i] * (largest[i] > 0 ? 1 : tolerance));
        }

        return worst / tolerance;
    }

    private void ChooseMethod(EmbeddedMethod method)
    {
        double stiffness = method.Stiffness(LastLength, Current, sizes);
        bool wantsOther = isImplicit ? stiffness < NotStiff : stiffness > Stiff;
        votesToSwitch = wantsOther ? votesToSwitch + 1 : Math.Max(votesToSwitch - 1, 0);
        if (votesToSwitch >= StepsToSwitch)
        {
            (isImplicit, votesToSwitch) = (!isImplicit, 0);
        }
    }
}
