using System.Numerics;
using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// The three-stage Radau IIA method, which is L-stable and of order 5. A step is the cubic whose slopes are the rates
/// at three nodes, and is found by Newton's method.
/// </summary>
/// <remarks>
/// The stages' increments z solve A⁻¹ z / h = F(X + z). In the eigenvectors of A⁻¹, which has one real eigenvalue and
/// a complex pair, each iteration is one real and one complex system of the size of the state.
/// </remarks>
internal sealed class Radau(VectorField field, double tolerance) : EmbeddedMethod
{
    private const double RealEigenvalue = 3.637834252744496;

    // The relative step of the differences that give the Jacobian: about the root of the rounding error.
    private const double Difference = 1.5e-8;

    // Newton's method may leave this share of the tolerance, or else rounding.
    private const double NewtonShare = 0.1;
    private const double Rounding = 3e-13;
    private const int MostIterations = 12;

    // The Jacobian costs one evaluation for each of the n variables. It is kept while a Newton iteration shrinks the
    // error by a factor below both n · QuickConvergence and SlowestConvergence.
    private const double QuickConvergence = 0.001;
    private const double SlowestConvergence = 0.1;

    // Nor is it kept if an iteration would leave this share of an error in any one variable.
    private const double LargestLeftOver = 0.3;

    // The LU factors serve any step whose length is within the share SameLength of theirs. So that they can be kept, a
    // step grows by the factor LeastUsefulGrowth or not at all.
    private const double SameLength = 1e-3;
    private const double LeastUsefulGrowth = 1.3;

    // Between its ends a step is only as accurate as the estimate says, so that may exceed the tolerance by this
    // factor at most.
    private const double MostOverstatement = 30;

    private static readonly Complex ComplexEigenvalue = new(2.681082873627752, 3.050430199247411);
    private static readonly double[] Nodes = [(4 - Math.Sqrt(6)) / 10, (4 + Math.Sqrt(6)) / 10, 1];

    private readonly double[,] jacobian = new double[field.Size, field.Size];
    private readonly SmallLU<double> realFactors = new(field.Size);
    private readonly SmallLU<Complex> complexFactors = new(field.Size);
    private readonly double[][] increments = [new double[field.Size], new double[field.Size], new double[field.Size]];
    private readonly double[][] rates = [new double[field.Size], new double[field.Size], new double[field.Size]];
    private readonly double[] realPart = new double[field.Size];
    private readonly Complex[] complexPart = new Complex[field.Size];
    private readonly GrowingModes growingModes = new(field.Size);
    private readonly double[] stage = new double[field.Size];

    // The last step that was solved, as the coefficients of s, s² and s³ in a share s of its length.
    private readonly (double Linear, double Square, double Cube)[] cubic = new (double, double, double)[field.Size];
    private double cubicLength;

    // Where the next step begins on that cubic, as a share of it. Null if it tells nothing.
    private double? cubicStart;

    // The estimate is of order 3, and overstates the error of a step of order 5 by about this factor.
    private readonly double overstatement = Math.Clamp(0.1 / Math.Cbrt(tolerance), 1, MostOverstatement);

    private double[] sizes = [];
    private double fastestRate;
    private double factorisedLength;
    private double convergence = 1;
    private bool isJacobianFresh;

    public override int ErrorOrder => 4;

    public override double LongestStep => growingModes.LongestStep;

    public override double LeastGrowth => LeastUsefulGrowth;

    public override void Forget() => (cubicStart, convergence) = (null, 1);

    public override void Begin(SolutionPoint from, double[] sizes)
    {
        (this.sizes, cubicStart, isJacobianFresh) = (sizes, cubicStart is null ? null : 1, false);
        bool convergesSlowly = convergence > Math.Min(QuickConvergence * field.Size, SlowestConvergence);
        if (convergesSlowly || growingModes.IsDue(Work) || !IsJacobianStillGood(from))
        {
            Differentiate(from);
        }

        if (growingModes.IsDue(Work))
        {
            growingModes.Look(jacobian, sizes, fastestRate, Work);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Attempt(SolutionPoint from, double length, SolutionPoint to, double[] error)
    {
        bool isSolved = Solve(from, length);
        if (!isSolved && !isJacobianFresh)
        {
            Differentiate(from);
            isSolved = Solve(from, length);
        }

        Finish(from, length, to);
        cubicStart = isSolved ? 0 : null;
        for (int i = 0; i < error.Length; i++)
        {
            // The start is no node, so the cubic's miss of the rate there measures the error.
            error[i] = isSolved ? (from.Rates[i] - (cubic[i].Linear / length)) / overstatement : double.NaN;
        }

        realFactors.Solve(error);
    }

    // Newton's method may fail where the step now ends on a switch. The longer step's cubic then serves.
    public override void Retake(SolutionPoint from, double length, SolutionPoint to, double[] error)
    {
        if (!Solve(from, length))
        {
            cubicStart = 0;
            Predict(length);
        }

        Finish(from, length, to);
    }

    public override double Stiffness(double length, SolutionPoint to, double[] sizes) => length * fastestRate;

    // A stiff rate multiplies the state's error, so the cubic's own slopes are better than the rates.
    public override (double[] First, double[] Last) Slopes(SolutionPoint from, SolutionPoint to)
    {
        (double[] first, double[] last) = (new double[cubic.Length], new double[cubic.Length]);
        for (int i = 0; i < cubic.Length; i++)
        {
            first[i] = cubic[i].Linear / cubicLength;
            last[i] = (cubic[i].Linear + (2 * cubic[i].Square) + (3 * cubic[i].Cube)) / cubicLength;
        }

        return (first, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(SolutionPoint from, double length, SolutionPoint to)
    {
        (double[] z1, double[] z2, double[] z3) = (increments[0], increments[1], increments[2]);
        for (int i = 0; i < cubic.Length; i++)
        {
            double linear = (10.048809399827416 * z1[i]) - (1.382142733160749 * z2[i]) + (z3[i] / 3);
            double square = (-25.62959144707664 * z1[i]) + (10.296258113743306 * z2[i]) - (8 * z3[i] / 3);
            cubic[i] = (linear, square, z3[i] - linear - square);
            to.State[i] = from.State[i] + z3[i];
        }

        (cubicLength, to.Time) = (length, from.Time + length);
        field.At(to.State, to.Time, to.Rates);
    }

    // False if Newton's method does not converge.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Solve(SolutionPoint from, double length)
    {
        if (Math.Abs(factorisedLength - length) > SameLength * length)
        {
            realFactors.Factorise(RealEigenvalue / length, jacobian);
            complexFactors.Factorise(ComplexEigenvalue / length, jacobian);
            (factorisedLength, Work) = (length, Work + realFactors.Work + (3 * complexFactors.Work));
        }

        Work += field.Cost;
        Predict(length);
        double enough = Math.Max(NewtonShare * tolerance, Rounding);
        double before = Iterate(from, length);
        for (int iteration = 1; iteration < MostIterations && before > enough; iteration++)
        {
            // What is left is a geometric series.
            double change = Iterate(from, length);
            convergence = change / before;
            if (change * convergence <= enough * (1 - convergence))
            {
                return true;
            }

            before = convergence < 1 ? change : double.NaN;
        }

        (convergence, cubicStart) = before <= enough ? (convergence, cubicStart) : (1, null);
        return before <= enough;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(double length)
    {
        for (int node = 0; node < Nodes.Length; node++)
        {
            double start = cubicStart ?? 0;
            double end = start + (Nodes[node] * length / cubicLength);
            (double ofSquare, double ofCube) = (end + start, (end * end) + (end * start) + (start * start));
            for (int i = 0; i < cubic.Length; i++)
            {
                double slope = cubic[i].Linear + (ofSquare * cubic[i].Square) + (ofCube * cubic[i].Cube);
                increments[node][i] = cubicStart is null ? 0 : (end - start) * slope;
            }
        }
    }

    // One Newton iteration. Returns the largest correction, as a share of its variable's size.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Iterate(SolutionPoint from, double length)
    {
        for (int node = 0; node < Nodes.Length; node++)
        {
            double[] increment = increments[node];
            for (int i = 0; i < stage.Length; i++)
            {
                stage[i] = from.State[i] + increment[i];
            }

            field.At(stage, from.Time + (Nodes[node] * length), rates[node]);
        }

        (double[] z1, double[] z2, double[] z3) = (increments[0], increments[1], increments[2]);
        (double realShift, Complex complexShift) = (RealEigenvalue / length, ComplexEigenvalue / length);
        for (int i = 0; i < stage.Length; i++)
        {
            (double ofRates, Complex pairOfRates) = InEigenvectors(rates[0][i], rates[1][i], rates[2][i]);
            (double ofIncrements, Complex pairOfIncrements) = InEigenvectors(z1[i], z2[i], z3[i]);
            realPart[i] = ofRates - (realShift * ofIncrements);
            complexPart[i] = pairOfRates - (complexShift * pairOfIncrements);
        }

        realFactors.Solve(realPart);
        complexFactors.Solve(complexPart);
        Work += (3 * field.Cost) + (60 * stage.Length) + (4 * realFactors.Entries) + 100;
        double largest = 0;
        for (int i = 0; i < stage.Length; i++)
        {
            (double real, double first, double second) = (realPart[i], complexPart[i].Real, complexPart[i].Imaginary);
            z1[i] += (0.09123239487089294 * real) - (0.1412552950209542 * first) - (0.030029194105147424 * second);
            z2[i] += (0.241717932707107 * real) + (0.20412935229379994 * first) + (0.3829421127572619 * second);
            z3[i] += (0.966048182615093 * real) + first;
            double change = Math.Abs(real) + Math.Abs(first) + Math.Abs(second);
            largest = Math.Max(largest, change / (sizes[i] + Math.Abs(z3[i])));
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Real, Complex Pair) InEigenvectors(double first, double second, double third) =>
        (
            (4.325579890063155 * first) + (0.33919925181580984 * second) + (0.5417705399358749 * third),
            new Complex(
                (-4.178718591551905 * first) - (0.32768282076106237 * second) + (0.47662355450055044 * third),
                (-0.5028726349457868 * first) + (2.571926949855605 * second) - (0.5960392048282249 * third)
            )
        );

    // A Jacobian that is far too stiff, as after a pulse has ended, shrinks both Newton's corrections and the error
    // estimate, and so would pass unseen. This tries whether one iteration would undo a small shift of every variable.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsJacobianStillGood(SolutionPoint from)
    {
        for (int i = 0; i < stage.Length; i++)
        {
            // Unequal shifts, so that a rate which depends on a difference changes too.
            stage[i] = from.State[i] + (Difference * sizes[i] * (1 + (i % 3 / 2.0)));
        }

        field.At(stage, from.Time, realPart);
        for (int i = 0; i < stage.Length; i++)
        {
            realPart[i] =
                (RealEigenvalue / factorisedLength * (stage[i] - from.State[i])) - (realPart[i] - from.Rates[i]);
        }

        realFactors.Solve(realPart);
        Work += field.Cost + realFactors.Entries + (10 * stage.Length);
        bool isGood = true;
        for (int i = 0; i < stage.Length; i++)
        {
            double shift = stage[i] - from.State[i];
            isGood &= Math.Abs(realPart[i] - shift) < LargestLeftOver * shift;
        }

        return isGood;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(SolutionPoint from)
    {
        double[] moved = rates[0];
        from.State.CopyTo(stage, 0);
        Array.Clear(realPart);
        for (int column = 0; column < stage.Length; column++)
        {
            // A variable that rests at 0 acts on no other. If it seemed to, pivoting could round it to below 0.
            bool restsAtZero = from.State[column] == 0 && from.Rates[column] == 0;
            stage[column] += Difference * sizes[column];
            field.At(stage, from.Time, moved);
            double shift = stage[column] - from.State[column];
            for (int row = 0; row < stage.Length; row++)
            {
                jacobian[row, column] = restsAtZero && row != column ? 0 : (moved[row] - from.Rates[row]) / shift;
                realPart[row] += Math.Abs(jacobian[row, column]) * sizes[column];
            }

            stage[column] = from.State[column];
        }

        // The largest row sum of the scaled Jacobian bounds its eigenvalues.
        fastestRate = 0;
        for (int row = 0; row < stage.Length; row++)
        {
            fastestRate = Math.Max(fastestRate, realPart[row] / sizes[row]);
        }

        Work += stage.Length * (field.Cost + (4.0 * stage.Length) + 20);
        (isJacobianFresh, factorisedLength) = (true, 0);
    }
}
