namespace SisrPhase.Model;

/// <summary>The settings and methods that remedies name. A program may put its own names in their place.</summary>
internal static class SettingNames
{
    public const string HeldTime = "a time at which to hold t";
    public const string Walls = "reflecting walls";
    public const string Trace = "a trace";
    public const string Step = "the step";
    public const string Duration = "the duration";
    public const string DoublePrecision = "double precision";
    public const string Levels = "the threshold and the rearm level";
    public const string SpikeVariable = "the spike variable";
    public const string InputVariable = "the input variable";
    public const string AddedNoise = "added noise";
    public const string Rhythm = "omega_e and D_e";
    public const string Frequency = "the forcing frequency";
    public const string Detuning = "the detuning";
    public const string FullModel = "the full model";
    public const string FullOrJumpModel = "the full model or the jump process";
    public const string PhaseModels = "the phase model or the averaged one";
    public const string Simulation = "a simulation";
    public const string StepCheck = "a step check";
    public const string Kicks = "the direct method";
    public const string PairedKicks = "paired kicks";
    public const string Matching = "distance matching";
    public const string Kinetic = "the kinetic theory";
    public const string Adjoint = "the adjoint method";
    public const string CycleSensitivity = "the cycle's sensitivity";
    public const string MeasuredSensitivity = "a measured sensitivity";
}
