namespace Sketch.Reactive;

/// <summary>Estimates over observables, in bounded memory.</summary>
/// <remarks>
/// Every operator checks its arguments at the call, and gives each subscription its own sketch. A selector's exception goes to
/// <see cref="IObserver{T}.OnError"/>, and no estimate follows an error. Without <c>Running</c> or <c>Rolling</c>, an operator emits once,
/// when the source completes.
/// </remarks>
public static partial class ObservableSketchOperators;
