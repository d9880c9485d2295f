namespace SisrPhase.Equations;

/// <summary>
/// Euler's method, for steps too short for the time to resolve. It has no negative weights, so a concentration that a
/// pulse lifts from 0 stays in the domain of a fractional power.
/// </summary>
internal sealed class ForwardEuler(VectorField field) : EmbeddedMethod
{
    public override int ErrorOrder => 2;

    public override void Attempt(SolutionPoint from, double length, SolutionPoint to, double[] error)
    {
        for (int i = 0; i < error.Length; i++)
        {
            to.State[i] = from.State[i] + (length * from.Rates[i]);
        }

        to.Time = from.Time + length;
        field.At(to.State, to.Time, to.Rates);
        for (int i = 0; i < error.Length; i++)
        {
            error[i] = length * (to.Rates[i] - from.Rates[i]) / 2;
        }
    }

    public override double Stiffness(double length, SolutionPoint to, double[] sizes) => 0;
}
