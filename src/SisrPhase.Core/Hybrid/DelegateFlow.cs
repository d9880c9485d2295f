using SisrPhase.Equations;

namespace SisrPhase.Hybrid;

/// <summary>The flow of a <see cref="HybridSystem"/>. Each of its transitions is a reset.</summary>
internal sealed class DelegateFlow(HybridSystem system, double[] start) : HybridFlow
{
    private const double FirstStep = 1e-9;

    // A call of a delegate, which allocates its result, costs about so many operations for each value.
    private const int CostOfValue = 20;

    public override double[] Start => start;

    public override double[] Field(double[] state) => system.Field(state);

    public override double[] Gradient(int row, double[] state) => system.Transitions[row - Size].SurfaceGradient(state);

    public override double[,] MapJacobian(int reset, double[] state) => system.Transitions[reset].MapJacobian(state);

    public override SparseJacobian CompileJacobian()
    {
        (int Row, int Column)[] places = [.. from row in Drivers from column in Drivers select (row, column)];
        void Entries(double[] state, double[] noise, double time, double[] entries) =>
            Buffer.BlockCopy(system.Jacobian(state), 0, entries, 0, places.Length * sizeof(double));

        return new SparseJacobian(places, Entries, CostOfValue * places.Length);
    }

    public override EventSolver Solver(double tolerance, double[] state, bool locatesSwitches = false)
    {
        void Surfaces(double[] rows, double[] noise, double time, double[] values)
        {
            double[] variables = rows[..Size];
            for (int transition = 0; transition < system.Transitions.Count; transition++)
            {
                values[transition] = system.Transitions[transition].Surface(variables);
            }
        }

        ResetMap MapOf(Transition jump) =>
            new(Drivers, (rows, _, _, values) => jump.Map(rows[..Size]).CopyTo(values, 0));

        var rates = new VectorField((at, _, _, values) => system.Field(at).CopyTo(values, 0), Size, CostOfValue * Size);
        var resets = new ResetRule(Size, system.Transitions.Count, Surfaces, [.. system.Transitions.Select(MapOf)]);
        return Started(new EventSolver(rates, resets, new EventOptions(), tolerance), state, FirstStep);
    }
}
