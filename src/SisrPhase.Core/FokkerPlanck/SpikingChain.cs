namespace SisrPhase.FokkerPlanck;

/// <summary>The spiking process on one grid: its stationary state on both sheets, and its backward equation.</summary>
/// <remarks>
/// The system of both sheets is solved as two smaller ones. The equation without walls gives the sum of the sheets, and
/// an equation on the strip between the rearm level and the threshold divides that sum between them.
/// </remarks>
internal sealed class SpikingChain
{
    private readonly SparseLU ofSum;
    private readonly SparseLU ofStrip;
    private readonly Range strip;

    public SpikingChain(PlaneGrid grid, (double X, double Y) peak, ParallelOptions parallel)
    {
        Grid = grid;
        Generator = Generators.Accurate(grid);
        Armed = new AbsorbingSheet(grid, Generator, isArmed: true);
        Disarmed = new AbsorbingSheet(grid, Generator, isArmed: false);
        strip = (Disarmed.First * Generator.Rows)..(Armed.End * Generator.Rows);
        Ones = Array.ConvertAll(grid.Cells, _ => 1.0);

        // A sink in one cell makes the operator regular, and changes no solution that conserves mass.
        int sink = grid.CellAt(peak.X, peak.Y);
        Stencil regular = Generator.Part(0, Generator.Columns);
        ref double own = ref regular[sink / Generator.Rows, sink % Generator.Rows, 0, 0];
        own -= Math.Abs(own);
        ofSum = new SparseLU(regular, parallel);

        Stencil between = Generator.Part(Disarmed.First, Armed.End);
        Armed.AbsorbIn(between, Disarmed.First);
        Disarmed.AbsorbIn(between, Disarmed.First);
        ofStrip = new SparseLU(between, parallel);

        double[] fed = new double[Generator.Count];
        fed[sink] = 1;
        double[] unscaled = ofSum.Solve(fed);
        Masses = unscaled.Times(1 / unscaled.Sum());
        Stationary = SplitBetweenSheets(Masses);
        Spikes = Armed.Leak(Stationary.Armed);
        Rate = Spikes.Sum();
    }

    public PlaneGrid Grid { get; }

    public Stencil Generator { get; }

    public AbsorbingSheet Armed { get; }

    public AbsorbingSheet Disarmed { get; }

    public double[] Ones { get; }

    /// <summary>The stationary mass of each cell.</summary>
    public double[] Masses { get; }

    public OnSheets Stationary { get; }

    /// <summary>The stationary flux of spikes into each cell of the disarmed sheet.</summary>
    public double[] Spikes { get; }

    /// <summary>The mean firing rate.</summary>
    public double Rate { get; }

    /// <summary>By how many spikes a path is ahead of the mean: the mean-return-time phase over 2π.</summary>
    public OnSheets Lead =>
        field ??= Backward(new OnSheets(Armed.Leak(Ones, transposed: true).Times(-1), new double[Generator.Count]));

    /// <summary>The growth rate of the spike count's variance.</summary>
    public double VarianceRate => Rate + (2 * Dense.Dot(Lead.Disarmed, Spikes));

    /// <summary>Solves the backward equation L†f = given − ⟨given⟩ without walls, for the f with ⟨f⟩ = 0.</summary>
    public double[] Backward(double[] given)
    {
        double[] function = ofSum.Solve(given.Shifted(-Dense.Dot(given, Masses)), transposed: true);
        return function.Shifted(-Dense.Dot(function, Masses));
    }

    /// <summary>Solves the backward equation on both sheets, for the solution with mean 0.</summary>
    public OnSheets Backward(OnSheets given)
    {
        // The excess of the armed sheet's function over the other's is found on the strip.
        double[] excess = OnStrip(ofStrip.Solve(given.Armed.Plus(-1, given.Disarmed)[strip], transposed: true));
        double[] ofArmed = given.Armed.Plus(-1, Generator.Times(excess, transposed: true));
        double[] ofDisarmed = given.Disarmed.Plus(-1, Disarmed.Leak(excess, transposed: true));
        double[] common = Backward([.. ofArmed[..strip.Start], .. ofDisarmed[strip.Start..]]);

        var function = new OnSheets(common.Plus(1, excess), common);
        double mean = function.Dot(Stationary);
        return new OnSheets(function.Armed.Shifted(-mean), function.Disarmed.Shifted(-mean));
    }

    // Divides the masses between the sheets. Left of the strip all paths are armed. On it, the armed mass balances the
    // inflow from the left and from the other sheet.
    private OnSheets SplitBetweenSheets(double[] masses)
    {
        double[] left = [.. masses[..strip.Start], .. new double[masses.Length - strip.Start.Value]];
        double[] inflow = Generator.Times(left).Plus(1, Disarmed.Leak(masses.Plus(-1, left)));
        double[] armed = left.Plus(-1, OnStrip(ofStrip.Solve(inflow[strip])));
        return new OnSheets(armed, masses.Plus(-1, armed));
    }

    private double[] OnStrip(double[] values)
    {
        double[] all = new double[Generator.Count];
        values.CopyTo(all, strip.Start.Value);
        return all;
    }
}
