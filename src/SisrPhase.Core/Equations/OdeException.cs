namespace SisrPhase.Equations;

/// <summary>An .ode file has a mistake, or asks for something that is not supported.</summary>
public sealed class OdeException : FormatException
{
    internal OdeException(Place place, string cause)
        : base(place.Say(cause))
    {
        Line = place.Line;
        Column = place.Column;
        Cause = cause;
    }

    /// <summary>The line, counted from 1.</summary>
    public int Line { get; }

    /// <summary>The column, counted from 1.</summary>
    public int Column { get; }

    /// <summary>What is wrong there.</summary>
    public string Cause { get; }
}
