namespace SisrPhase.Model;

/// <summary>The kind of a <see cref="Warning"/>. The manual's page on warnings says what each means.</summary>
/// <param name="Name">A word such as step_bias, which stays the same in later releases.</param>
public readonly record struct WarningCode(string Name)
{
#pragma warning disable CS1591 // The manual explains each code once.
    public static readonly WarningCode NoSpikes = new("no_spikes");
    public static readonly WarningCode FewSpikes = new("few_spikes");
    public static readonly WarningCode ShortRun = new("short_run");
    public static readonly WarningCode LongMemory = new("long_memory");
    public static readonly WarningCode AtRest = new("at_rest");
    public static readonly WarningCode UnwrappedAngle = new("unwrapped_angle");
    public static readonly WarningCode ResetInPlace = new("reset_in_place");
    public static readonly WarningCode ResetOrder = new("reset_order");
    public static readonly WarningCode ResetsPileUp = new("resets_pile_up");
    public static readonly WarningCode Subthreshold = new("subthreshold");
    public static readonly WarningCode Sensitive = new("sensitive");
    public static readonly WarningCode EqualSteps = new("equal_steps");
    public static readonly WarningCode TargetMissed = new("target_missed");
    public static readonly WarningCode Transient = new("transient");
    public static readonly WarningCode PathsInStep = new("paths_in_step");
    public static readonly WarningCode StepBias = new("step_bias");
    public static readonly WarningCode StepCoarse = new("step_coarse");
    public static readonly WarningCode StepBiasUnknown = new("step_bias_unknown");
    public static readonly WarningCode StepNotConverging = new("step_not_converging");
    public static readonly WarningCode Breakdown = new("breakdown");
    public static readonly WarningCode SinglePrecision = new("single_precision");
    public static readonly WarningCode UnclearSpikes = new("unclear_spikes");
    public static readonly WarningCode PoorPhase = new("poor_phase");
    public static readonly WarningCode NotLocked = new("not_locked");
    public static readonly WarningCode HigherOrderLocking = new("higher_order_locking");
    public static readonly WarningCode AngleDifference = new("angle_difference");
    public static readonly WarningCode BackwardAngle = new("backward_angle");
    public static readonly WarningCode SilentNodes = new("silent_nodes");
    public static readonly WarningCode BorrowedLevels = new("borrowed_levels");
    public static readonly WarningCode NoAnswer = new("no_answer");
    public static readonly WarningCode JumpsPastFold = new("jumps_past_fold");
    public static readonly WarningCode StalledJump = new("stalled_jump");
    public static readonly WarningCode SpreadJumps = new("spread_jumps");
    public static readonly WarningCode JumpsBack = new("jumps_back");
    public static readonly WarningCode WidePeriods = new("wide_periods");
    public static readonly WarningCode TimeScales = new("time_scales");
    public static readonly WarningCode KineticFrequency = new("kinetic_frequency");
    public static readonly WarningCode KineticDiffusion = new("kinetic_diffusion");
    public static readonly WarningCode UnresolvedWell = new("unresolved_well");
    public static readonly WarningCode SlowNoise = new("slow_noise");
    public static readonly WarningCode FastInput = new("fast_input");
    public static readonly WarningCode NoiseLeftOut = new("noise_left_out");
    public static readonly WarningCode AmbiguousSensitivity = new("ambiguous_sensitivity");
    public static readonly WarningCode SlowAmplitude = new("slow_amplitude");
    public static readonly WarningCode NonlinearKick = new("nonlinear_kick");
    public static readonly WarningCode SwampedForce = new("swamped_force");
    public static readonly WarningCode StrongNoise = new("strong_noise");
    public static readonly WarningCode IrregularFiring = new("irregular_firing");
    public static readonly WarningCode StrongInput = new("strong_input");
    public static readonly WarningCode FarFromResonance = new("far_from_resonance");
    public static readonly WarningCode PredictionFails = new("prediction_fails");
    public static readonly WarningCode LongDelay = new("long_delay");
    public static readonly WarningCode FewHarmonics = new("few_harmonics");
    public static readonly WarningCode ShortOfMemory = new("short_of_memory");
    public static readonly WarningCode GridNotConverged = new("grid_not_converged");
    public static readonly WarningCode OdePartialNumber = new("ode_partial_number");
    public static readonly WarningCode OdeOrder = new("ode_order");
    public static readonly WarningCode OdeAfterEnd = new("ode_after_end");
    public static readonly WarningCode OdeIto = new("ode_ito");
    public static readonly WarningCode OdeSkipped = new("ode_skipped");
    public static readonly WarningCode OdePrecedence = new("ode_precedence");
    public static readonly WarningCode OdeRandomStart = new("ode_random_start");
    public static readonly WarningCode OdeOutput = new("ode_output");
    public static readonly WarningCode OdeGlobalAtStart = new("ode_global_at_start");
#pragma warning restore CS1591

    /// <summary>Its <see cref="Name"/>.</summary>
    public override string ToString() => Name;
}
