namespace Sketch.Linq.Calendars;

/// <summary>Steps are numbered by a <see cref="long"/>, which is negative before a grid's origin.</summary>
internal static class StepNumber
{
    /// <summary>Stands for no step. It compares as earlier than every real one, and is stored as it is.</summary>
    public const long None = long.MinValue;
}
