namespace SisrPhase.Cli.Sweeps;

/// <summary>What a picture calls an option or a key.</summary>
internal static class Symbols
{
    public static string Of(string name) =>
        name switch
        {
            "noise" => "D",
            "eps" => "ε",
            "mu" => "μ",
            "frequency" => "Ω",
            "detuning" => "Δ",
            "omega_e" => "ω_{e}",
            "omega_h" => "ω_{h}",
            "D_e" => "D_{e}",
            "delta_c" => "Δ_{c}",
            "period_cv" => "CV of the period",
            "drift" => "Drift dφ/dt",
            ['s', 'e', 't', '.', .. var parameter] => parameter,
            _ => name,
        };
}
