using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>
/// The terms that stepping a system needs. After the system's own parameters, theirs are the step h, and for each
/// reset 1 if it is met early under noise, and else 0.
/// </summary>
internal sealed class StepTerms
{
    private readonly Term? quantity;
    private readonly int firstParameter;

    private StepTerms(OdeModel model, Term? quantity)
    {
        Model = model;
        this.quantity = quantity;
        firstParameter = model.Parameters.Length + model.WithAddedNoise.Length;
        Length = Term.Parameter(firstParameter);
        IEnumerable<Term> conditions = model.Resets.Select((reset, index) => reset.Condition + Lead(reset, index));
        Watched = quantity is null ? [.. conditions] : [.. conditions, quantity];
        WatchedTape = new Tape(Watched);
        ResetTapes = [.. model.Resets.Select((reset, index) => new Tape(EarlyReset(reset, index)))];
    }

    public OdeModel Model { get; }

    /// <summary>The step h.</summary>
    public Term Length { get; }

    /// <summary>
    /// The rows of a path after its variables: the conditions of the resets, each met a little early where noise
    /// reaches it, and then the spiking quantity if that is no variable.
    /// </summary>
    public Term[] Watched { get; }

    public Tape WatchedTape { get; }

    /// <summary>The new values of each reset.</summary>
    public Tape[] ResetTapes { get; }

    /// <summary>
    /// −½ Σ G_jk ∂G_ik/∂X_j for each variable. Noise that is held as a force tends to Stratonovich's, and this drift
    /// makes it Itô's again.
    /// </summary>
    public Term[] ItoCorrections => field ??= [.. Model.Rates.Select(ItoCorrection)];

    public static StepTerms Of(OdeSystem system) =>
        system.Model.Once((typeof(StepTerms), system.SpikeQuantity), () =>
            new StepTerms(system.Model, system.SpikeQuantity?.Value)
        );

    /// <summary>What the noise adds to a variable in one step, by source.</summary>
    public Term[] NoiseOf(int variable) =>
        [
            .. Model
                .Rates[variable]
                .Factors.Select(factor => Length.Apply(Operation.Sqrt) * factor.Value * Term.Noise(factor.Key)),
        ];

    /// <summary>The standard deviation that one step's noise gives the value in the spike's row.</summary>
    public Tape BlurOf(int spikeRow) =>
        Model.Once((this, spikeRow), () => new Tape([Blur(quantity ?? Term.Variable(spikeRow))]));

    /// <summary>
    /// The rates under noise that is held as a force, with one more noise for the input to each port. A spiking
    /// quantity's rate follows them, so that an adaptive solver resolves it too.
    /// </summary>
    public Tape ForcedRates(int[] ports) =>
        Model.Once((this, string.Join(',', ports)), () => new Tape(RatesUnderForce(ports)));

    private Term[] RatesUnderForce(int[] ports)
    {
        Term Rate(NoisyRate rate, int row)
        {
            Term input = ports.Contains(row) ? Term.Noise(Model.NoiseSources + Array.IndexOf(ports, row)) : 0;
            Term own = rate.Drift + input + (Term.Less(0, Length) * ItoCorrections[row]);
            return rate.Factors.Aggregate(own, (sum, factor) => sum + (factor.Value * Term.Noise(factor.Key)));
        }

        Term[] rates = [.. Model.Rates.Select(Rate)];
        return quantity is null ? rates : [.. rates, Along(quantity, variable => rates[variable])];
    }

    // The change of a function when each variable changes as given.
    private static Term Along(Term function, Func<int, Term> change) =>
        function
            .Variables()
            .Aggregate((Term)0, (sum, variable) => sum + (Derivative.By([function], variable)[0] * change(variable)));

    private Term FactorOf(int variable, int source) => Model.Rates[variable].Factors.GetValueOrDefault(source, 0);

    private Term ItoCorrection(NoisyRate rate) =>
        rate.Factors.Aggregate((Term)0, (sum, factor) =>
            sum - (0.5 * Along(factor.Value, variable => FactorOf(variable, factor.Key)))
        );

    // How much earlier a reset is met, for the crossings that come and go within a step.
    private Term Lead(Reset reset, int index)
    {
        Term blur = Term.Parameter(firstParameter + 1 + index) * Blur(reset.Condition);
        Term approach = Length * Along(reset.Condition, variable => Model.Rates[variable].Drift);
        return Term.Choose(blur, blur * Siegmund.OvershootUnderDrift(Term.Of(Operation.Max, approach / blur, 0)), 0);
    }

    private NoisyRate NoiseIn(Term function) =>
        function
            .Variables()
            .Aggregate(new NoisyRate(0, []), (sum, variable) =>
                sum.Plus(Model.Rates[variable].Times(Derivative.By([function], variable)[0]))
            );

    private Term Blur(Term function) => (Length * NoiseIn(function).Intensity).Apply(Operation.Sqrt);

    // A reset that is met early acts as it would on its true surface. The noises W are advanced until the state is
    // there, it is reset, and they are taken back, each with the strength G that it has at the landing. So v → 0 and
    // v → v − 1 at v = 1 are the same, and neither loses the path's lead.
    private Term[] EarlyReset(Reset reset, int index)
    {
        NoisyRate noise = NoiseIn(reset.Condition);
        Term reach = Term.Choose(noise.Intensity, Lead(reset, index) / noise.Intensity, 0);
        Term Offset(int variable, Term[] state) =>
            reach
            * noise.Factors.Aggregate((Term)0, (sum, factor) =>
                sum + (factor.Value * At(FactorOf(variable, factor.Key), state))
            );

        Term[] early = [.. Model.Variables.Select((_, variable) => Term.Variable(variable))];
        Term[] onSurface = [.. early.Select((value, variable) => value + Offset(variable, early))];
        Term[] landed =
        [
            .. onSurface.Select(
                (kept, variable) => reset.NewValues.TryGetValue(variable, out Term? value) ? At(value, onSurface) : kept
            ),
        ];
        return [.. reset.NewValues.Keys.Select(variable => landed[variable] - Offset(variable, landed))];
    }

    private static Term At(Term formula, Term[] state) => TermWalk.At([formula], state, Term.Time)[0];
}
