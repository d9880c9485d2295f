using System.Runtime.CompilerServices;

namespace SisrPhase.Equations;

/// <summary>
/// Hairer and Wanner's Rosenbrock pair RODAS, of orders 4 and 3. It is L-stable, and needs one LU factorisation a step
/// and no iteration.
/// </summary>
internal sealed class Rosenbrock(VectorField field) : EmbeddedMethod
{
    private const double Gamma = 0.25;

    // The relative step of the differences that give the Jacobian: about the root of the rounding error.
    private const double Difference = 1.5e-8;

    // Each stage's time, its weight of ∂F/∂t, and its weights of the earlier stages in the state and in the right side.
    private static readonly (double Time, double OfTime, double[] InState, double[] InSide)[] Stages =
    [
        (0, 0.25, [], []),
        (0.386, -0.1043, [1.544], [-5.6688]),
        (0.21, 0.1035, [0.9466785280815826, 0.2557011698983284], [-2.430093356833875, -0.2063599157091915]),
        (
            0.63,
            -0.0362,
            [3.314825187068521, 2.896124015972201, 0.9986419139977817],
            [-0.1073529058151375, -9.594562251023355, -20.47028614809616]
        ),
        (
            1,
            0,
            [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950],
            [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160]
        ),
        (
            1,
            0,
            [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1],
            [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054]
        ),
    ];

    private readonly double[,] jacobian = new double[field.Size, field.Size];
    private readonly SmallLU factors = new(field.Size);
    private readonly double[][] gains = [.. Stages.Select(_ => new double[field.Size])];
    private readonly double[] byTime = new double[field.Size];
    private readonly double[] stage = new double[field.Size];
    private readonly double[] rates = new double[field.Size];

    public override int ErrorOrder => 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Begin(SolutionPoint from, double[] sizes)
    {
        from.State.CopyTo(stage, 0);
        for (int column = 0; column < stage.Length; column++)
        {
            // A variable that rests at 0 acts on no other. If it seemed to, pivoting could round it to below 0.
            bool restsAtZero = from.State[column] == 0 && from.Rates[column] == 0;
            stage[column] += Difference * sizes[column];
            field.At(stage, from.Time, rates);
            for (int row = 0; row < stage.Length; row++)
            {
                double slope = (rates[row] - from.Rates[row]) / (stage[column] - from.State[column]);
                jacobian[row, column] = restsAtZero && row != column ? 0 : slope;
            }

            stage[column] = from.State[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Attempt(SolutionPoint from, double length, SolutionPoint to, double[] error)
    {
        DifferentiateByTime(from, length);
        factors.Factorise(1 / (Gamma * length), jacobian);
        for (int s = 0; s < Stages.Length; s++)
        {
            (double time, double ofTime, double[] inState, double[] inSide) = Stages[s];
            double[] side = gains[s];
            for (int i = 0; i < stage.Length; i++)
            {
                (stage[i], side[i]) = (from.State[i], length * ofTime * byTime[i]);
                for (int earlier = 0; earlier < s; earlier++)
                {
                    stage[i] += inState[earlier] * gains[earlier][i];
                    side[i] += inSide[earlier] / length * gains[earlier][i];
                }
            }

            field.At(stage, from.Time + (time * length), rates);
            for (int i = 0; i < stage.Length; i++)
            {
                side[i] += rates[i];
            }

            factors.Solve(side);
        }

        for (int i = 0; i < stage.Length; i++)
        {
            (to.State[i], error[i]) = (stage[i] + gains[^1][i], gains[^1][i]);
        }

        to.Time = from.Time + length;
        field.At(to.State, to.Time, to.Rates);
        AddDefect(from, length, to, error);
    }

    // The largest row sum of the scaled Jacobian bounds its eigenvalues.
    public override double Stiffness(double length, SolutionPoint to, double[] sizes)
    {
        double largest = 0;
        for (int row = 0; row < sizes.Length; row++)
        {
            double sum = 0;
            for (int column = 0; column < sizes.Length; column++)
            {
                sum += Math.Abs(jacobian[row, column]) * sizes[column];
            }

            largest = Math.Max(largest, sum / sizes[row]);
        }

        return length * largest;
    }

    // Both methods of the pair share one rule of quadrature, so their difference is blind to a rate that changes with
    // the time or jumps. Simpson's rule is not. Its stiff part is damped twice, as the rates amplify it twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDefect(SolutionPoint from, double length, SolutionPoint to, double[] error)
    {
        for (int i = 0; i < stage.Length; i++)
        {
            stage[i] = ((from.State[i] + to.State[i]) / 2) + (length * (from.Rates[i] - to.Rates[i]) / 8);
        }

        field.At(stage, from.Time + (length / 2), rates);
        for (int i = 0; i < stage.Length; i++)
        {
            rates[i] = to.State[i] - from.State[i] - (length * (from.Rates[i] + (4 * rates[i]) + to.Rates[i]) / 6);
        }

        factors.Solve(rates);
        factors.Solve(rates);
        for (int i = 0; i < stage.Length; i++)
        {
            error[i] = Math.MaxMagnitude(error[i], rates[i] / (Gamma * length) / (Gamma * length));
        }
    }

    private void DifferentiateByTime(SolutionPoint from, double length)
    {
        double later = Math.Max(from.Time + (Math.Sqrt(Difference) * length / 100), Math.BitIncrement(from.Time));
        field.At(from.State, later, rates);
        for (int i = 0; i < rates.Length; i++)
        {
            byTime[i] = (rates[i] - from.Rates[i]) / (later - from.Time);
        }
    }
}
