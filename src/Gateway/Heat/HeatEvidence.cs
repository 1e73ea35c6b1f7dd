namespace FieldKit.Gateway.Heat;

/// <summary>Why a position is under a warning or an alarm.</summary>
/// <param name="Position">Its id.</param>
/// <param name="Cause">A clause, such as "it rose fast".</param>
/// <param name="Temperature">The last that it gave.</param>
/// <param name="Test">Whether a walk test caused it.</param>
internal sealed record HeatEvidence(string Position, string Cause, double? Temperature, bool Test);
